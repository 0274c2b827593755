import type { Clock } from "@gopipes/channel";
import { BlockSize } from "./block-size.js";
import { type Budget, type Caller, drawOn, type RemoteBudget } from "./budget.js";
import { Outage, RenewedBudget } from "./renewal.js";

/** How long to leave an empty reservoir alone. bottleneck does not say when it has been refilled. */
const POLL_INTERVAL = 20;
/** How long to leave a store that is away alone. */
const RETRY_INTERVAL = 250;
/** Tokens go back to the budget when no draw has been needed for this long. */
const IDLE_TIME = 1000;

/** What a lease tells its pipe, until it is closed. */
interface Holder {
  /** A call to the budget has ended, so `pay` is worth trying again. */
  onAnswer(): void;
  onOutage(error: Error | undefined): void;
  onFailure(error: unknown): void;
}

/** Tokens drawn from a shared budget. A call to it takes milliseconds, so they come in blocks. */
export class Lease {
  /** Whether the last draw found the budget's store away. */
  away = false;
  readonly #call: Caller;
  readonly #renewed: RenewedBudget | undefined;
  readonly #clock: Clock;
  readonly #block = new BlockSize();
  #holder: Holder | undefined;
  #tokens = 0;
  #lastCost = 0;
  /** There is at most one call at a time. */
  #calling = false;
  /** Before this time, the reservoir is taken to be empty. */
  #emptyUntil = -Infinity;
  #cancelIdle: (() => void) | undefined;

  constructor(budget: Budget | (() => RemoteBudget), clock: Clock, holder: Holder) {
    if (typeof budget === "function") {
      const renewed = (this.#renewed = new RenewedBudget(budget, clock));
      this.#call = (ask) => renewed.call(ask);
    } else this.#call = (ask) => ask(budget);
    this.#clock = clock;
    this.#holder = holder;
  }

  /** How long until `pay` is worth trying. */
  waitFor(cost: number): number {
    return this.#tokens < cost ? Math.max(this.#emptyUntil - this.#clock.now(), 0) : 0;
  }

  /** Pays if there are enough tokens in hand. Starts a draw if there are not, or soon will not be. */
  pay(cost: number): boolean {
    const enough = this.#tokens >= cost;
    if (enough) this.#tokens -= cost;
    this.#lastCost = cost;
    const low = !enough || this.#tokens < this.#block.lowMark;
    if (low && !this.#calling && this.#clock.now() >= this.#emptyUntil)
      this.#start(() => this.#draw(enough ? 0 : Math.ceil(cost - this.#tokens)));
    return enough;
  }

  /** Disconnects a limiter that was made for this lease. */
  close(): void {
    this.#holder = undefined;
    this.#cancelIdle?.();
    this.#renewed?.close();
  }

  #start(calls: () => Promise<void>): void {
    this.#calling = true;
    this.#cancelIdle?.();
    calls().then(
      () => {
        this.#calling = false;
        // Less than an item costs is being saved up, perhaps over several refills.
        if (this.#holder && this.#tokens >= Math.max(this.#lastCost, 1)) this.#watchIdle();
        this.#holder?.onAnswer();
      },
      (error: unknown) => this.#holder?.onFailure(error),
    );
  }

  async #draw(lacking: number): Promise<void> {
    const began = this.#clock.now();
    let outage: Outage | undefined;
    try {
      const { there, drawn } = await drawOn(this.#call, Math.max(this.#block.at(began), lacking));
      this.#block.note(there, began, this.#clock.now());
      this.#tokens += drawn;
      if (drawn === 0) this.#emptyUntil = this.#clock.now() + POLL_INTERVAL;
    } catch (error) {
      if (!(error instanceof Outage)) throw error;
      outage = error;
      this.#emptyUntil = this.#clock.now() + RETRY_INTERVAL;
    }
    if (this.away === (outage !== undefined)) return;
    this.away = !this.away;
    this.#holder?.onOutage(outage);
  }

  #watchIdle(): void {
    const onIdle = (): void => {
      if (this.#tokens >= 1 && !this.away) this.#start(() => this.#giveBack());
    };
    this.#cancelIdle = this.#clock.setTimer(onIdle, IDLE_TIME, { background: true });
  }

  async #giveBack(): Promise<void> {
    const spare = Math.floor(this.#tokens);
    this.#tokens -= spare;
    this.#block.reset();
    try {
      await this.#call((budget) => budget.incrementReservoir(spare));
    } catch {
      // They may have arrived, so they cannot be kept. If the fault lasts, the next draw tells of it.
    }
  }
}
