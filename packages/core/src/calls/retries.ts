import type { Clock } from "@gopipes/channel";
import { printable, shown, warn } from "@gopipes/channel/internal";
import { isThenable } from "../pipe/promises.js";
import { type Gate, NOT_CALLED } from "./gate.js";
import type { AttemptContext, Callee, CallRetry } from "./options.js";

const ATTEMPTS = 3;
const FIRST_DELAY = 100;
const LONGEST_DELAY = 30_000;

interface Host {
  readonly name: string;
  readonly clock: Clock;
}

/** Calls a function again when it throws. From the outside, all the attempts are one long call. */
export class Retries<In> {
  readonly #host: Host;
  readonly #gate: Gate;
  readonly #fn: Callee<In>;
  readonly #options: CallRetry;
  #count = 0;
  #waiting = 0;
  #warned = false;

  constructor(host: Host, gate: Gate, fn: Callee<In>, retry: number | CallRetry) {
    this.#host = host;
    this.#gate = gate;
    this.#fn = fn;
    const { attempts, when, delay }: CallRetry = typeof retry === "number" ? { attempts: retry } : retry;
    this.#options = { attempts, when, delay };
  }

  /** Attempts that were not an item's first. */
  get count(): number {
    return this.#count;
  }

  /** Items that are between two attempts. */
  get waiting(): number {
    return this.#waiting;
  }

  readonly call: Callee<In> = (value, context) => {
    const fn = this.#fn;
    try {
      const result = fn(value, context);
      if (!isThenable(result)) return result;
      return Promise.resolve(result).catch((error: unknown) => this.#retry(value, context, error));
    } catch (error) {
      return this.#retry(value, context, error);
    }
  };

  async #retry(value: In, { signal }: AttemptContext, error: unknown): Promise<unknown> {
    const fn = this.#fn;
    const gate = this.#gate;
    const { attempts = ATTEMPTS, when } = this.#options;
    try {
      for (let failed = 1; failed < attempts; failed++) {
        if (gate.isShut) return NOT_CALLED;
        const worthIt = when ? when(error) : true;
        if (!(isThenable(worthIt) ? await worthIt : worthIt)) break;
        await this.#sleep(this.#delayAfter(failed, error));
        if (gate.isPaused) await gate.resumed();
        if (gate.isShut) return NOT_CALLED;
        this.#count++;
        try {
          return await fn(value, { signal, attempt: failed + 1 });
        } catch (latest) {
          error = latest;
        }
      }
    } catch (fault) {
      error = fault;
    }
    // At once, as other calls would begin while this error is on its way to the stage.
    gate.noteThrow();
    throw error;
  }

  async #sleep(ms: number): Promise<void> {
    this.#waiting++;
    await this.#gate.wait((end) => this.#host.clock.setTimer(end, ms));
    this.#waiting--;
  }

  /** What the function gives often comes from a server, so nonsense there must not cost the item. */
  #delayAfter(attempt: number, error: unknown): number {
    const { delay } = this.#options;
    const ms: unknown = typeof delay === "function" ? delay(attempt, error) : delay;
    if (typeof ms === "number" && Number.isFinite(ms)) return Math.max(ms, 0);
    if (ms !== undefined && ms !== null && !this.#warned) {
      this.#warned = true;
      warn(
        `${printable(this.#host.name)} retry.delay must give milliseconds or undefined, got ${shown(ms)}. The default is used.`,
        "GOPIPES_RETRY_DELAY",
      );
    }
    return Math.min(FIRST_DELAY * 2 ** (attempt - 1), LONGEST_DELAY) * (1 - Math.random() / 2);
  }
}
