// A stage's last waits: for its pipe's clean-up, for `onDrop`, and for a pipeline that is not ours. All are
// users' code, which may never come back. So once the stage is stopped, each has a grace period.
import { printable, warn } from "@gopipes/channel/internal";
import type { Drops } from "../items/drops.js";
import { isThenable } from "../pipe/promises.js";
import type { Tasks } from "../runtime/runner.js";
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

  /** Calls the pipe's `onRelease`, and gives a promise if there is something to wait for. */
  cleanUp(pipe: { onRelease?(): unknown }, failed: (error: unknown) => void): Promise<void> | undefined {
    try {
      const cleaning = pipe.onRelease?.();
      if (isThenable(cleaning))
        return this.waitFor(Promise.resolve(cleaning).catch(failed), () => "its clean-up");
    } catch (error) {
      failed(error);
    }
    return undefined;
  }

  async waitForOnDrop(
    drops: Pick<Drops<unknown>, "pending" | "whenDone" | "abandon">,
    tasks: Tasks,
  ): Promise<void> {
    const heard = new Promise<void>((resolve) => drops.whenDone(resolve));
    await this.waitFor(heard, () => `onDrop for ${drops.pending} of its items`);
    if (drops.pending > 0) tasks.post(() => drops.abandon());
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
