/** The part of a `bottleneck` limiter that is used. It must have a `reservoir`. */
export interface Budget {
  currentReservoir(): Promise<number | null>;
  incrementReservoir(by: number): Promise<number>;
  /**
   * For a store of your own, to save a round trip: takes `most` tokens, or all the whole ones if there
   * are fewer, and gives how many there were before.
   */
  drawReservoir?(most: number): Promise<number>;
}

/** A `bottleneck` limiter on Redis, with a connection of its own. */
export interface RemoteBudget extends Budget {
  on(event: "error", listener: (error: unknown) => void): unknown;
  disconnect(flush: boolean): unknown;
}

/** Makes one call to a budget, which need not be the same object each time. */
export type Caller = <R>(ask: (budget: Budget) => Promise<R>) => Promise<R>;

export interface Draw {
  /** What the reservoir held before. */
  readonly there: number;
  readonly drawn: number;
}

/**
 * Takes up to `most` tokens straight off the reservoir. A scheduled job could not be withdrawn, and
 * would wait for ever if it weighed more than a refill.
 */
export async function drawOn(call: Caller, most: number): Promise<Draw> {
  let taken = false;
  const there = await call((budget) => {
    taken = budget.drawReservoir !== undefined;
    return budget.drawReservoir?.(most) ?? budget.currentReservoir();
  });
  if (there === null)
    throw new TypeError("RateLimiterPipe budget must be a bottleneck limiter with a reservoir");
  const asked = Math.max(Math.min(most, Math.floor(there)), 0);
  if (taken || asked === 0) return { there, drawn: asked };

  // Another pipe may have drawn in between. What this overdraws was not there to be had.
  const left = await call((budget) => budget.incrementReservoir(-asked));
  const overdrawn = Math.min(Math.max(-left, 0), asked);
  // A reservoir that grows, rather than being reset, would keep the debt.
  if (overdrawn > 0) await call((budget) => budget.incrementReservoir(overdrawn));
  return { there, drawn: asked - overdrawn };
}
