import type { Conduit, Receiver } from "./conduit.js";
import type { Outcome, Receipt } from "./receipt.js";
import { type Form, receive } from "./receive.js";

type Step<V> = IteratorResult<V, undefined>;

export interface LoopOptions<T, V> {
  /** Wraps each value, and takes over its receipt. */
  readonly wrap?: (value: T, receipt: Receipt | undefined) => V;
  /** Runs, and is awaited, when the loop is left before the end. */
  readonly onBreak?: () => unknown;
}

/**
 * The iterator behind `for await`. Asking for the next value shows that the body has finished with
 * the last, which is then acked. `break` and `throw` look the same from here, so both nak.
 */
export class Loop<T, V = T> implements AsyncIterableIterator<V>, Form<T, Step<V>> {
  readonly #conduit: Conduit<T>;
  readonly #options: LoopOptions<T, V>;
  readonly #receipts: Receipt[] = [];
  readonly #waiting: Receiver<T>[] = [];
  #over = false;

  constructor(conduit: Conduit<T>, options: LoopOptions<T, V> = {}) {
    this.#conduit = conduit;
    this.#options = options;
    conduit.readers++;
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<Step<V>> {
    if (this.#receipts.length > 0) this.#settle("ack");
    if (this.#over) return Promise.resolve({ done: true, value: undefined });
    return receive(this.#conduit, this, undefined);
  }

  async return(): Promise<Step<V>> {
    const early = this.#leave();
    for (const receiver of this.#waiting.splice(0)) {
      this.#conduit.receivers.leave(receiver);
      receiver.end();
    }
    // Stopped before the nak, or the source would send the same item into the chain again.
    const stopped = early ? this.#options.onBreak?.() : undefined;
    this.#settle("nak");
    await stopped;
    return { done: true, value: undefined };
  }

  waits(receiver: Receiver<T>): void {
    this.#waiting.push(receiver);
  }

  item(value: T, receipt: Receipt | undefined): Step<V> {
    this.#waiting.shift();
    const { wrap } = this.#options;
    if (wrap) return { done: false, value: wrap(value, receipt) };
    if (receipt) this.#receipts.push(receipt);
    return { done: false, value: value as unknown as V };
  }

  end(conduit: Conduit<T>): Step<V> {
    this.#waiting.shift();
    if (this.#leave()) conduit.throwIfFailed();
    return { done: true, value: undefined };
  }

  /** Whether this call is the one that ends the loop. */
  #leave(): boolean {
    if (this.#over) return false;
    this.#over = true;
    this.#conduit.readers--;
    return true;
  }

  #settle(outcome: Outcome): void {
    for (const receipt of this.#receipts.splice(0)) receipt(outcome);
  }
}
