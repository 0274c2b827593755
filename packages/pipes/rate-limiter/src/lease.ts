import type { Clock } from "@gopipes/channel";

/** The part of a `bottleneck` limiter that is used. It must have a `reservoir`. */
export interface Budget {
  currentReservoir(): Promise<number | null>;
  incrementReservoir(by: number): Promise<number>;
}

/** How long to leave an empty reservoir alone. bottleneck does not say when it has been refilled. */
const POLL_INTERVAL = 20;
/** A block is at most this part of the reservoir, so that one pipe cannot hoard it. */
const LARGEST_SHARE = 0.1;
/** A block that lasts longer than this was too large. */
const BLOCK_LIFE = 100;

/**
 * Tokens drawn from a shared budget. A call to bottleneck takes milliseconds, so they come in blocks,
 * which grow while they are used up quickly. They are taken straight off the reservoir: a scheduled
 * job could not be withdrawn, and would wait for ever if it weighed more than a refill.
 */
export class Lease {
  tokens = 0;
  drawing = false;
  /** Before this time, the reservoir is taken to be empty. */
  emptyUntil = -Infinity;
  readonly #budget: Budget;
  readonly #clock: Clock;
  #block = 1;
  #largestSeen = 0;
  #drawnAt = -Infinity;

  constructor(budget: Budget, clock: Clock) {
    this.#budget = budget;
    this.#clock = clock;
  }

  /** Draws a block towards `cost`, or as much of it as is there. */
  async draw(cost: number): Promise<void> {
    this.drawing = true;
    const quick = this.#clock.now() - this.#drawnAt < BLOCK_LIFE;
    const drawn = await this.#take(Math.ceil(cost - this.tokens), quick);
    this.tokens += drawn;
    this.#drawnAt = this.#clock.now();
    if (drawn === 0) this.emptyUntil = this.#drawnAt + POLL_INTERVAL;
    this.drawing = false;
  }

  async #take(lacking: number, quick: boolean): Promise<number> {
    const there = await this.#budget.currentReservoir();
    if (there === null)
      throw new TypeError("RateLimiterPipe budget must be a bottleneck limiter with a reservoir");
    if (there < 1) return 0;

    this.#largestSeen = Math.max(this.#largestSeen, there);
    this.#block = Math.ceil(Math.min(this.#block * (quick ? 2 : 0.5), this.#largestSeen * LARGEST_SHARE));
    const asked = Math.min(Math.max(this.#block, lacking), Math.floor(there));
    // Another pipe may have drawn in between. What this overdraws was not there to be had.
    const left = await this.#budget.incrementReservoir(-asked);
    return Math.max(asked + Math.min(left, 0), 0);
  }
}
