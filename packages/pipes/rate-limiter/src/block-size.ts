/** A budget that answers within this time is near: a pipe loses little by waiting for it. */
const NEAR = 5;
/** A block is at most this part of a near reservoir, so that one pipe cannot hoard it. */
const LARGEST_SHARE = 0.1;
/** A block that lasts longer than this, and longer than `DRAWS_A_LIFE` draws take, was too large. */
const LIFE = 100;
const DRAWS_A_LIFE = 3;

/** How many tokens to draw at once. It grows while blocks are used up quickly, and further for a far budget. */
export class BlockSize {
  #size = 1;
  #largestSeen = 0;
  #drawTime = 0;
  #drawnAt = -Infinity;

  /** With fewer tokens in hand than this, the next block should be on its way. */
  get lowMark(): number {
    return this.#drawTime > NEAR && this.#size > 1 ? this.#size / 2 : 0;
  }

  /** The size for a draw that begins at `now`. */
  at(now: number): number {
    const quick = now - this.#drawnAt < Math.max(LIFE, DRAWS_A_LIFE * this.#drawTime);
    const largest = this.#largestSeen * LARGEST_SHARE * Math.max(this.#drawTime / NEAR, 1);
    return Math.max(Math.ceil(Math.min(this.#size * (quick ? 2 : 0.5), largest)), 1);
  }

  /** Learns from a draw that found `there` tokens in the reservoir. */
  note(there: number, began: number, ended: number): void {
    if (there >= 1) {
      this.#size = this.at(began);
      this.#largestSeen = Math.max(this.#largestSeen, there);
      this.#drawTime = ended - began;
    }
    this.#drawnAt = ended;
  }

  reset(): void {
    this.#size = 1;
  }
}
