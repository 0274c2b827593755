import dns from "node:dns";
import type { Clock } from "@gopipes/channel";

/** The system's resolver does not tell how long an answer is good for. */
const ANSWER_TIME = 30_000;
const FAILURE_TIME = 1_000;
const MOST_NAMES = 1_024;

/** 4 or 6, or 0 for either. */
export type Family = 0 | 4 | 6;

interface Entry {
  answer: string | Error;
  renewAt: number;
}

/** One address for `name`: as in Go, an IPv4 one where either would do. */
export async function lookUp(name: string, family: Family): Promise<string> {
  const found = await dns.promises.lookup(name, { family, all: true });
  const best = found.find((address) => address.family === 4) ?? found[0];
  if (best) return best.address;
  throw Object.assign(new Error(`${name} has no address`), { code: "ENOTFOUND" });
}

/** Remembers the addresses of names. An old one serves while it is renewed, and if the renewal fails. */
export class Resolver {
  readonly #clock: Clock;
  readonly #family: Family;
  readonly #entries = new Map<string, Entry>();

  constructor(clock: Clock, family: Family) {
    this.#clock = clock;
    this.#family = family;
  }

  /** The address, or why there is none. Only a name with no address yet has to wait. */
  resolve(name: string): string | Error | Promise<string | Error> {
    const entry = this.#entries.get(name);
    if (entry && this.#clock.now() < entry.renewAt) return entry.answer;
    if (typeof entry?.answer !== "string") return this.#ask(name, undefined);
    entry.renewAt = Infinity;
    void this.#ask(name, entry.answer);
    return entry.answer;
  }

  remember(name: string, answer: string | Error): void {
    this.#entries.delete(name);
    const [oldest] = this.#entries.keys();
    if (oldest !== undefined && this.#entries.size >= MOST_NAMES) this.#entries.delete(oldest);
    const renewAt = this.#clock.now() + (typeof answer === "string" ? ANSWER_TIME : FAILURE_TIME);
    this.#entries.set(name, { answer, renewAt });
  }

  async #ask(name: string, known: string | undefined): Promise<string | Error> {
    const answer = await lookUp(name, this.#family).catch((error: Error) => known ?? error);
    this.remember(name, answer);
    return answer;
  }
}
