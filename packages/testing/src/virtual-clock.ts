import type { Clock } from "@gopipes/channel";
import { checkNumber } from "@gopipes/core/author";
import { settle } from "./settle.js";

interface Timer {
  readonly due: number;
  readonly callback: () => void;
  readonly background: boolean;
}

/**
 * A clock that moves only when it is told to. It starts at 0.
 *
 * @example
 * const clock = new VirtualClock();
 * const retry = RetryPipe.new<string>({ retryTime: 1_000, clock });
 * await clock.advance(1_000);
 */
export class VirtualClock implements Clock {
  readonly #epoch: number;
  /** By due time, and then in the order they were set. */
  readonly #timers: Timer[] = [];
  #now = 0;

  /** `wallTime` is the wall time at the start; the default is the first moment of 2000, UTC. */
  constructor({ wallTime = Date.UTC(2000, 0) }: { readonly wallTime?: number } = {}) {
    this.#epoch = checkNumber("VirtualClock wallTime", wallTime, { min: 0 });
  }

  /** The timers that are set, earliest first. */
  get timers(): { readonly due: number; readonly background: boolean }[] {
    return this.#timers.map(({ due, background }) => ({ due, background }));
  }

  now(): number {
    return this.#now;
  }

  wallTime(): number {
    return this.#epoch + Math.floor(this.#now);
  }

  setTimer(callback: () => void, delay: number, options?: { readonly background?: boolean }): () => void {
    const timer = { due: this.#now + Math.max(delay, 0), callback, background: options?.background ?? false };
    this.#timers.splice(this.#timers.findLastIndex(({ due }) => due <= timer.due) + 1, 0, timer);
    return () => {
      const index = this.#timers.indexOf(timer);
      if (index >= 0) this.#timers.splice(index, 1);
    };
  }

  /** Resolves when the clock has been advanced by `ms`. For callbacks that stand in for slow work. */
  sleep(ms: number): Promise<void> {
    return new Promise((resolve) => void this.setTimer(resolve, ms));
  }

  /** Moves time on. Each timer fires at its own time, and what it sets off settles before the next. */
  async advance(ms: number): Promise<void> {
    const end = this.#now + checkNumber("VirtualClock.advance ms", ms, { min: 0 });
    await settle();
    for (let timer; (timer = this.#timers[0]) && timer.due <= end;) {
      this.#timers.shift();
      this.#now = Math.max(this.#now, timer.due);
      timer.callback();
      await settle();
    }
    this.#now = Math.max(this.#now, end);
  }
}
