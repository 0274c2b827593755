import { checkChoice, checkFunction, checkInteger, checkObject, refuse } from "./check.js";
import { CONDUIT, Conduit, type OverflowHandler } from "./conduit.js";
import { INSPECT, inspected, type Inspection } from "./inspect.js";
import { Loop } from "./loop.js";
import { asResult, asValue, receive, tryReceive } from "./receive.js";
import { type SendCase, sendCase } from "./select-cases.js";
import { send } from "./send.js";
import { warn } from "./text.js";
import { warnOfUnknownOptions } from "./unknown-options.js";
import type { WaitOptions } from "./waiting.js";

/** When there is no room: make the sender wait, or drop a value. */
export type Overflow = "block" | "drop-oldest" | "drop-newest";

export const OVERFLOWS: readonly Overflow[] = ["block", "drop-oldest", "drop-newest"];

export interface ChannelOptions<T> {
  readonly overflow?: Overflow | undefined;
  /** Gets each value that `overflow` drops. Without it, the first drop gives a process warning. */
  readonly onDrop?: ((value: T, reason: "overflow") => void) | undefined;
}

interface ChannelState {
  /** How many values are buffered. Waiting senders are not counted. */
  readonly length: number;
  readonly capacity: number;
  /** Whether it has been closed or cancelled. Values may still be there to receive. */
  readonly closed: boolean;
}

/** Go's `chan<- T`. */
export interface SendChannel<in T> extends ChannelState {
  /**
   * Resolves once a receiver or the buffer has the value, and rejects with `ChannelClosedError` if
   * the channel is closed. If it rejects, aborted or not, the value was not sent.
   */
  send(value: T, options?: WaitOptions): Promise<void>;
  /** Sends only if that needs no wait. `false` if the channel is full or closed. */
  trySend(value: T): boolean;
  /** A `select` case that sends `value`. */
  sending(value: T): SendCase;
  /**
   * Ends the sending. What was sent, waiting sends included, is still delivered. Then receivers get the end,
   * or have `error` thrown. Closing again does nothing.
   */
  close(error?: unknown): void;
}

/** Go's `<-chan T`. Leaving a `for await` early leaves the channel open. */
export interface ReceiveChannel<out T> extends ChannelState, AsyncIterable<T> {
  /**
   * Resolves with the next value, and rejects with `ChannelClosedError` once the channel is closed
   * and empty. If it is aborted, no value was taken.
   */
  receive(options?: WaitOptions): Promise<T>;
  /**
   * Go's `v, ok := <-ch`: at the end it resolves with `done: true`, where `receive` rejects. If it is
   * aborted, no value was taken.
   */
  next(options?: WaitOptions): Promise<IteratorResult<T, undefined>>;
  /** As `next`, without waiting: `undefined` if neither a value nor the end is there. */
  tryReceive(): IteratorResult<T, undefined> | undefined;
  /**
   * Ends the receiving. The channel closes, and its buffered values are returned. Waiting sends reject, so
   * their values stay with their senders.
   */
  cancel(reason?: unknown): T[];
}

/**
 * A Go channel. With a capacity of 0, a send waits for a receiver.
 *
 * @example
 * const jobs = new Channel<string>(10);
 * await jobs.send("resize");
 * jobs.close();
 * for await (const job of jobs) console.log(job);
 */
export class Channel<in out T> implements SendChannel<T>, ReceiveChannel<T> {
  readonly #conduit: Conduit<T>;

  constructor(capacity = 0, options: ChannelOptions<T> = {}) {
    const conduit = new Conduit<T>(checkInteger("Channel capacity", capacity, { min: 0, infinite: true }));
    conduit.overflow = overflowHandler(conduit, checkObject("Channel options", options));
    warnOfUnknownOptions("Channel", options, { overflow: true, onDrop: true });
    this.#conduit = conduit;
  }

  /** @internal */
  get [CONDUIT](): Conduit<T> {
    return this.#conduit;
  }

  get length(): number {
    return this.#conduit.length;
  }

  get capacity(): number {
    return this.#conduit.capacity;
  }

  get closed(): boolean {
    return this.#conduit.closed;
  }

  send(value: T, options?: WaitOptions): Promise<void> {
    return send(this.#conduit, value, options?.signal);
  }

  trySend(value: T): boolean {
    return !this.#conduit.closed && this.#conduit.offer(value, undefined);
  }

  sending(value: T): SendCase {
    return sendCase(this.#conduit, value);
  }

  close(error?: unknown): void {
    this.#conduit.close(error);
  }

  receive(options?: WaitOptions): Promise<T> {
    return receive<T, T>(this.#conduit, asValue, options?.signal);
  }

  next(options?: WaitOptions): Promise<IteratorResult<T, undefined>> {
    return receive<T, IteratorResult<T, undefined>>(this.#conduit, asResult, options?.signal);
  }

  tryReceive(): IteratorResult<T, undefined> | undefined {
    return tryReceive(this.#conduit);
  }

  cancel(reason?: unknown): T[] {
    const values: T[] = [];
    this.#conduit.cancel(reason, (value, receipt) => {
      values.push(value);
      receipt?.("nak");
    });
    return values;
  }

  [Symbol.asyncIterator](): AsyncIterableIterator<T> {
    return new Loop(this.#conduit);
  }

  /** @internal */
  [INSPECT](...inspection: Inspection): unknown {
    const { length, capacity, closed, error, senders, receivers } = this.#conduit;
    const waiting = { waitingSenders: senders.size, waitingReceivers: receivers.size };
    const failure = error === undefined ? {} : { error };
    return inspected("Channel", { length, capacity, closed, ...waiting, ...failure }, inspection);
  }
}

function overflowHandler<T>(conduit: Conduit<T>, options: ChannelOptions<T>): OverflowHandler<T> | undefined {
  const overflow = checkChoice("Channel overflow", options.overflow ?? "block", OVERFLOWS);
  const onDrop = checkFunction("Channel onDrop", options.onDrop ?? warnOnce(overflow));
  if (overflow === "block") return undefined;

  const drop: OverflowHandler<T> = (value, receipt) => {
    receipt?.("nak");
    onDrop(value, "overflow");
  };
  if (overflow === "drop-newest") return drop;
  if (conduit.capacity === 0) refuse("Channel capacity", '1 or more with "drop-oldest"', 0);
  return (value, receipt) => conduit.displace(value, receipt, drop);
}

function warnOnce(overflow: Overflow): () => void {
  let warned = false;
  return () => {
    if (warned) return;
    warned = true;
    warn(
      `A full Channel dropped a value (overflow: "${overflow}"). Pass onDrop to see each one.`,
      "GOPIPES_DROP",
    );
  };
}
