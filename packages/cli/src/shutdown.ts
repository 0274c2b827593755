// How a service's pipes are brought to their end, all within one deadline.
import { holdups, type LastPipe, lastPipes, survey } from "@gopipes/core/author";
import type { OutputBranch, Pipes } from "./service.js";

const LONGEST_TIMER = 2 ** 31 - 1;
/** How long an output that may drop can stand still at the end, before it is given up. */
const STANDSTILL = 1000;

const WAITS: Readonly<Record<string, string>> = {
  work: "at work",
  output: "waiting for its reader",
  server: "waiting for its server",
  response: "waiting for a response",
};

export class Shutdown {
  readonly #pipes: Pipes;
  readonly #timeout: number;
  #deadline: number | undefined;
  #timer: NodeJS.Timeout | undefined;
  /** Why items would be undelivered. */
  #cut = "a stage ended the chain";
  #advice = "";

  constructor(pipes: Pipes, timeout: number) {
    this.#pipes = pipes;
    this.#timeout = timeout;
  }

  /** Stops the source, and starts the deadline. */
  drain(): void {
    const { head } = this.#pipes;
    // Closing a chain that only borrows the head's channel would leave events there, so the end flows down.
    this.#close(head ? [head] : this.#lasts());
  }

  abort(): void {
    clearTimeout(this.#timer);
    this.#cut = "a second signal came";
    this.#advice = "";
    for (const last of [...this.#lasts(), ...this.#pipes.asides]) void last.abort();
  }

  /** Waits for the main chain, then for its side branches, and then for the asides. Gives their failures. */
  async wait(): Promise<unknown[]> {
    const { head, sink, branches = [], asides } = this.#pipes;
    const outputs = branches.map(({ pipe }) => pipe);
    for (const branch of branches) if (branch.mayDrop) this.#giveUpOnceStill(branch);
    const failures = await failuresOf([sink, ...outputs]);
    // A branch can be reading the head, which has stopped by itself unless the sink was first to end.
    const sides = this.#lasts().filter((last) => last !== head && last !== sink && !outputs.includes(last));
    if (sides.length === 0) await head?.abort();
    for (const lasts of [[head ?? [], sides].flat(), asides]) {
      this.#close(lasts);
      failures.push(...(await failuresOf(lasts)));
    }
    return failures;
  }

  explain(undelivered: number): string {
    return `${this.#cut} with ${undelivered} undelivered${this.#advice}`;
  }

  /** From when its queue has had the last event. */
  #giveUpOnceStill({ pipe, stages }: OutputBranch): void {
    const written = (): number | undefined => stages().at(-1)?.processed;
    const look = (before: number | undefined): void => {
      if (written() === before && stages().at(-1)?.waitingOn !== "response") void pipe.abort();
      else setTimeout(look, STANDSTILL, written()).unref();
    };
    void survey("service", [this.#pipes.sink])
      .at(-1)!
      .drained.then(() => setTimeout(look, STANDSTILL, written()));
  }

  #lasts(): LastPipe[] {
    const { head, sink } = this.#pipes;
    return lastPipes("service", [head ?? [], sink].flat());
  }

  #close(lasts: readonly LastPipe[]): void {
    if (lasts.length === 0) return;
    const now = performance.now();
    // Set first, so that it sees which stage is slow before the pipes' own deadlines stop them.
    this.#timer ??= setTimeout(() => this.#timeIsUp(), Math.min(this.#timeout, LONGEST_TIMER));
    const timeout =
      this.#deadline === undefined ? this.#timeout : Math.max(Math.ceil(this.#deadline - now), 0) + 1;
    this.#deadline ??= now + this.#timeout;
    for (const last of lasts) void last.close({ timeout });
  }

  #timeIsUp(): void {
    const lasts = [...this.#lasts(), ...this.#pipes.asides];
    const pipes = survey("service", lasts);
    const stats = pipes.map((pipe) => pipe.stats());
    const { name, waitingOn } =
      stats.find((stage) => stage.waitingOn === "disk space") ??
      stats[holdups(pipes, stats)[0]?.at ?? -1] ??
      stats.findLast(({ held }) => held > 0) ??
      {};
    const wait = WAITS[waitingOn ?? ""] ?? `waiting for ${waitingOn}`;
    const remedy = waitingOn === "disk space" ? "make room on its disk" : "see --shutdown-timeout";
    this.#cut = `the shutdown timeout of ${this.#timeout} ms passed`;
    this.#advice = `${name === undefined ? "" : `, while the stage "${name}" was ${wait}`}; ${remedy}`;
    for (const last of this.#lasts()) void last.close({ timeout: 0 });
  }
}

async function failuresOf(ends: readonly LastPipe[]): Promise<unknown[]> {
  const outcomes = await Promise.allSettled(ends.map((end) => end.done));
  return outcomes.flatMap((outcome): unknown[] => (outcome.status === "rejected" ? [outcome.reason] : []));
}
