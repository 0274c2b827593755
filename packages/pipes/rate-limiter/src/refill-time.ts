import type { Clock } from "@gopipes/channel";

/** The time by which buckets are refilled. It follows `source`, but stands still during a pause. */
export class RefillTime {
  readonly #clock: Clock;
  readonly #source: Pick<Clock, "now">;
  /** The length of all pauses, with what is left of the last. Where they overlap, it counts once. */
  #paused = 0;
  #resumesAt = -Infinity;

  constructor(clock: Clock, source: Pick<Clock, "now"> = clock) {
    this.#clock = clock;
    this.#source = source;
  }

  now(): number {
    return this.#source.now() - (this.#paused - this.pauseLeft());
  }

  pauseLeft(): number {
    return this.#paused === 0 ? 0 : Math.max(this.#resumesAt - this.#clock.now(), 0);
  }

  pause(ms: number): void {
    const now = this.#clock.now();
    if (now + ms <= this.#resumesAt) return;
    this.#paused += now + ms - Math.max(this.#resumesAt, now);
    this.#resumesAt = now + ms;
  }
}
