const SECOND = 1000;

/** When intervals end, and the time stamp of each. Times are arguments. */
export class Intervals {
  readonly length: number;
  readonly #start: number;
  /** No two stamps fall in one of these. Graphite keeps one value for each second. */
  readonly #grain: number;
  #earliestStamp = -Infinity;

  constructor(length: number, start: number) {
    this.length = length;
    this.#start = start;
    this.#grain = length >= SECOND ? SECOND : 1;
  }

  /** The end of the interval that `now` is in. */
  endAfter(now: number): number {
    const end = this.#start + (Math.floor((now - this.#start) / this.length) + 1) * this.length;
    return end > now ? end : end + this.length;
  }

  /** `wallTime` as ISO 8601, or the first time that is free if that is too near the last stamp, or before it. */
  stamp(wallTime: number): string {
    const time = Math.max(Math.round(wallTime), this.#earliestStamp);
    this.#earliestStamp = (Math.floor(time / this.#grain) + 1) * this.#grain;
    return new Date(time).toISOString();
  }
}
