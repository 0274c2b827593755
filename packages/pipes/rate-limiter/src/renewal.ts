import type { Clock } from "@gopipes/channel";
import { causeOf, hasMethods, refuse } from "@gopipes/core/author";
import type { Budget, RemoteBudget } from "./budget.js";

const PATIENCE = 2000;

/** A limiter's store could not be used. */
export class Outage extends Error {}

/**
 * A limiter that is made anew after any fault, as it cannot be trusted to recover. Once Redis has lost
 * its keys, bottleneck 2.19 sets them up again only on an error text that Redis 7 no longer gives.
 */
export class RenewedBudget {
  readonly #make: () => RemoteBudget;
  readonly #clock: Clock;
  #limiter: RemoteBudget | undefined;
  /** Ends the call that is under way. There is at most one. */
  #interrupt: ((cause: unknown) => void) | undefined;
  #closed = false;

  constructor(make: () => RemoteBudget, clock: Clock) {
    this.#make = make;
    this.#clock = clock;
  }

  close(): void {
    this.#closed = true;
    if (this.#limiter) this.#discard(this.#limiter, undefined);
  }

  async call<R>(ask: (limiter: Budget) => Promise<R>): Promise<R> {
    if (this.#closed) throw new Outage();
    const limiter = (this.#limiter ??= this.#connect());
    const giveUp = (cause: unknown): void => this.#discard(limiter, cause);
    const cancel = this.#clock.setTimer(() => giveUp(new Error(`no answer in ${PATIENCE} ms`)), PATIENCE);
    try {
      return await new Promise<R>((resolve, reject) => {
        this.#interrupt = (cause) => reject(new Outage(causeOf(cause), { cause }));
        ask(limiter).then(resolve, giveUp);
      });
    } finally {
      cancel();
    }
  }

  #connect(): RemoteBudget {
    const limiter = this.#make();
    if (!hasMethods(limiter, "currentReservoir", "incrementReservoir", "on", "disconnect"))
      refuse("The result of RateLimiterPipe's budget", "a bottleneck limiter", limiter);
    // While it cannot connect, a limiter's calls only wait, and this is where the cause shows.
    limiter.on("error", (error) => this.#discard(limiter, error));
    return limiter;
  }

  #discard(limiter: RemoteBudget, cause: unknown): void {
    if (limiter !== this.#limiter) return;
    this.#limiter = undefined;
    this.#interrupt?.(cause);
    limiter.disconnect(false);
  }
}
