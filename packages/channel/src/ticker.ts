/// <reference lib="esnext.disposable" preserve="true" />
// A tick is worked out from the clock when a receiver asks for it, and is never put in a buffer. So none
// can be stale after `reset` or `stop`, and a ticker that nobody waits on needs no timer.
import { Channel, type ReceiveChannel } from "./channel.js";
import { checkClock, checkDuration, checkObject } from "./check.js";
import { type Clock, systemClock } from "./clock.js";
import { CONDUIT } from "./conduit.js";
import { INSPECT, inspected, type Inspection } from "./inspect.js";
import { resolvedFairly } from "./turn.js";

/** Go's `time.Ticker`. Each value is the wall time at which that tick was due, as `Date.now()` counts. Disposing of it stops it. */
export interface Ticker extends ReceiveChannel<number>, Disposable {
  /** How many ticks have come due while an earlier one was still unread. */
  readonly dropped: number;
  /** Starts again from now, even after `stop()`, with a period of `ms`. An unread tick is forgotten. */
  reset(ms: number): void;
  /** No tick comes until a `reset`, not even an unread one. As in Go the channel stays open; `cancel()` ends it. */
  stop(): void;
}

/**
 * A channel that has a tick every `ms` after this call, without drift. A slow reader gets the first tick that
 * it missed, and the others are dropped. It keeps the process alive only while a receiver waits on it.
 *
 * @example
 * using ticks = ticker(1_000);
 * const picked = await select({ job: jobs, tick: ticks });
 */
export function ticker(ms: number, options: { readonly clock?: Clock | undefined } = {}): Ticker {
  const { clock = systemClock } = checkObject("ticker options", options);
  return new TickChannel(checkDuration("ticker ms", ms), checkClock("ticker clock", clock));
}

class TickChannel extends Channel<number> implements Ticker {
  readonly #clock: Clock;
  #period: number;
  /** `Infinity` while it is stopped. */
  #start: number;
  /** The number of the next tick to be read, counted from `#start`. */
  #next = 1;
  #dropped = 0;
  #cancelTimer: (() => void) | undefined;

  constructor(period: number, clock: Clock) {
    super();
    this.#clock = clock;
    this.#period = period;
    this.#start = clock.now();
    this[CONDUIT].supplier = { demand: () => this.#demand(), demandNow: () => this.#offer() };
    this[CONDUIT].receivers.onDeserted = () => this.#clearTimer();
  }

  get dropped(): number {
    return this.#dropped + this.#overtaken();
  }

  reset(ms: number): void {
    checkDuration("ticker reset() ms", ms);
    if (this.closed) return;
    this.stop();
    this.#period = ms;
    this.#start = this.#clock.now();
    this.#demand();
  }

  stop(): void {
    this.#dropped += this.#overtaken();
    this.#start = Infinity;
    this.#next = 1;
    this.#clearTimer();
  }

  [Symbol.dispose](): void {
    this.stop();
  }

  override [INSPECT](...inspection: Inspection): unknown {
    const { dropped, closed } = this;
    const waitingReceivers = this[CONDUIT].receivers.size;
    const state = { ms: this.#period, stopped: this.#start === Infinity, closed, dropped, waitingReceivers };
    return inspected("Ticker", state, inspection);
  }

  get #due(): number {
    return this.#start + this.#next * this.#period;
  }

  /** How many ticks have come due after the next one to be read. */
  #overtaken(): number {
    return Math.max(Math.floor((this.#clock.now() - this.#due) / this.#period), 0);
  }

  #demand(): void {
    if (this.closed) return this.stop();
    if (this.#cancelTimer || !this[CONDUIT].wanted || this.#start === Infinity) return;
    const delay = this.#due - this.#clock.now();
    if (delay > 0) this.#cancelTimer = this.#clock.setTimer(() => this.#serve(), delay);
    // Not at once: a pipe that has just asked is not ready to be called.
    else void resolvedFairly(undefined).then(() => this.#serve());
  }

  #serve(): void {
    this.#clearTimer();
    this.#offer();
    this.#demand();
  }

  #offer(): void {
    const lateness = this.#clock.now() - this.#due;
    if (!this[CONDUIT].wanted || lateness < 0) return;
    const overtaken = this.#overtaken();
    this.#dropped += overtaken;
    this.#next += overtaken + 1;
    this[CONDUIT].put(this.#clock.wallTime() - Math.floor(lateness), undefined);
  }

  #clearTimer(): void {
    this.#cancelTimer?.();
    this.#cancelTimer = undefined;
  }
}
