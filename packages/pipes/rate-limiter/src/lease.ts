import type { Clock } from "@gopipes/channel";
import { type Budget, Outage, type RemoteBudget, RenewedBudget } from "./renewal.js";

/** How long to leave an empty reservoir alone. bottleneck does not say when it has been refilled. */
const POLL_INTERVAL = 20;
/** How long to leave a store that is away alone. */
const RETRY_INTERVAL = 250;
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
  /** Whether the last draw found the budget's store away. */
  away = false;
  readonly #budget: Budget;
  readonly #onOutage: (error: Error | undefined) => void;
  readonly #clock: Clock;
  #block = 1;
  #largestSeen = 0;
  #drawnAt = -Infinity;

  constructor(
    budget: Budget | (() => RemoteBudget),
    clock: Clock,
    onOutage: (error: Error | undefined) => void,
  ) {
    this.#budget = typeof budget === "function" ? new RenewedBudget(budget, clock) : budget;
    this.#onOutage = onOutage;
    this.#clock = clock;
  }

  /** Draws a block towards `cost`, or as much of it as is there. */
  async draw(cost: number): Promise<void> {
    this.drawing = true;
    const quick = this.#clock.now() - this.#drawnAt < BLOCK_LIFE;
    const taken = await this.#take(Math.ceil(cost - this.tokens), quick).catch((error: unknown) => {
      if (error instanceof Outage) return error;
      throw error;
    });
    const outage = taken instanceof Outage ? taken : undefined;
    const drawn = taken instanceof Outage ? 0 : taken;
    this.tokens += drawn;
    this.#drawnAt = this.#clock.now();
    if (drawn === 0) this.emptyUntil = this.#drawnAt + (outage ? RETRY_INTERVAL : POLL_INTERVAL);
    this.drawing = false;
    if (this.away === (outage !== undefined)) return;
    this.away = !this.away;
    this.#onOutage(outage);
  }

  /** Disconnects a limiter that was made for this lease. */
  close(): void {
    if (this.#budget instanceof RenewedBudget) this.#budget.close();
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
    const overdrawn = Math.min(Math.max(-left, 0), asked);
    // A reservoir that grows, rather than being reset, would keep the debt.
    if (overdrawn > 0) await this.#budget.incrementReservoir(overdrawn);
    return asked - overdrawn;
  }
}
