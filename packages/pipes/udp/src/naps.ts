/** Waking costs as much as ten datagrams do, so from this many in the time of a nap they are left to gather. */
const DENSE = 8;
/** A nap that would gather more than this saves nothing more, and only fills the kernel's buffer. */
const PLENTY = 512;
/** What a flood that begins during a nap can put in the kernel's buffer in a millisecond. */
const FLOOD = 2 ** 20;

/** For how long to leave datagrams in the kernel. Times are whole milliseconds. */
export class Naps {
  readonly #longest: number;
  #last = 1;
  /** The latest stretch of the longest nap's length in which datagrams came, and how many did. */
  #stretch = 0;
  #density = 0;

  /** `bufferSize` is as the kernel reports it. One that two milliseconds could fill allows no nap. */
  constructor(longest: number, bufferSize: number) {
    this.#longest = bufferSize < 2 * FLOOD ? 0 : Math.min(longest, Math.floor(bufferSize / FLOOD));
  }

  note(count: number, receivedAt: number): void {
    const stretch = Math.floor(receivedAt / (this.#longest || 1));
    this.#density = stretch === this.#stretch ? this.#density + count : count;
    this.#stretch = stretch;
  }

  forget(): void {
    this.#density = 0;
  }

  /** The nap to take after a pass that has read `count`, or 0 for none. */
  after(count: number): number {
    if (count === 0 || this.#density < DENSE) return 0;
    this.#last = Math.min(Math.ceil((this.#last * PLENTY) / count), this.#longest);
    return this.#last;
  }
}
