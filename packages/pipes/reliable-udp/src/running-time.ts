import type { Clock } from "@gopipes/channel";

/** How late a timer can be in a process that is only busy. */
const SLACK = 100;

/**
 * The time for which this process has run. One that was stopped, or blocked, has neither sent nor read
 * acks meanwhile, so that time is no silence of the receiver's. While it matters, it must be read at least
 * every `interval`: a longer step is taken for a pause.
 */
export class RunningTime {
  readonly #clock: Clock;
  readonly #longestStep: number;
  #lastRead: number;
  #paused = 0;

  constructor(clock: Clock, interval: number) {
    this.#clock = clock;
    this.#longestStep = interval + SLACK;
    this.#lastRead = clock.now();
  }

  now(): number {
    const now = this.#clock.now();
    this.#paused += Math.max(now - this.#lastRead - this.#longestStep, 0);
    this.#lastRead = now;
    return now - this.#paused;
  }
}
