import { MOST_TIMEOUT } from "./round-trip.js";

/** A long gap is forgotten once acks have come briskly for this many times as long. */
const MEMORY = 8;

/**
 * How long a receiver usually leaves between acks. One long gap may be a pause, and only its coming again
 * shows a receiver that is slow. So each gap can at most double what is expected.
 */
export class Pace {
  readonly #least: number;
  #gap = 0;

  constructor(least: number) {
    this.#least = least;
  }

  /** The longest silence that is usual for this receiver. */
  get usual(): number {
    return Math.min(2 * this.#gap, MOST_TIMEOUT);
  }

  /** After this much silence, the receiver is away, or has nothing of ours left. */
  get longest(): number {
    return Math.max(this.usual, this.#least);
  }

  sample(gap: number): void {
    this.#gap = Math.max(Math.min(gap, this.longest), this.#gap - gap / MEMORY);
  }
}
