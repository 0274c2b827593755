// A stage's last waits: for its pipe's clean-up, for `onDrop`, and for a pipeline that is not ours. All are
// users' code, which may never come back. So once the stage is stopped, each has a grace period.
import { printable, warn } from "@gopipes/channel/internal";
import { afterGrace } from "./grace.js";

export class Release {
  readonly #name: string;
  readonly #leastGrace: number;
  /** For each wait, what starts its timer if it is still under way. */
  readonly #waits: (() => void)[] = [];
  #grace = Infinity;

  /** `leastGrace` is for a pipe whose own clean-up can take longer than a stop allows. */
  constructor(name: string, leastGrace: number) {
    this.#name = name;
    this.#leastGrace = leastGrace;
  }

  /** From now on, no wait goes on for more than `grace` milliseconds of real time. */
  limit(grace: number): void {
    const allowed = Math.max(grace, this.#leastGrace);
    if (allowed >= this.#grace) return;
    this.#grace = allowed;
    for (const startTimer of this.#waits) startTimer();
  }

  /** Waits for `work`, which must not reject. If the grace period ends first, a warning names `what`. */
  waitFor(work: PromiseLike<unknown>, what: () => string): Promise<void> {
    return new Promise((resolve) => {
      const timers: (() => void)[] = [];
      let over = false;
      const end = (): void => {
        over = true;
        for (const cancel of timers) cancel();
        resolve();
      };
      const giveUp = (): void => {
        const late = `had not ended ${this.#grace} ms after the pipe was stopped`;
        warn(`${printable(this.#name)} abandoned ${what()}, which ${late}`, "GOPIPES_ABANDONED");
        end();
      };
      const startTimer = (): void => {
        if (!over) timers.push(afterGrace(giveUp, this.#grace));
      };
      this.#waits.push(startTimer);
      if (this.#grace !== Infinity) startTimer();
      work.then(end);
    });
  }
}
