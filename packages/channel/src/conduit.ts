// The state of one channel, and the callback hand-off that `Channel`, `select` and pipes share.
//
// Invariants, which hold whenever code outside this file runs:
// - While a receiver waits, the buffer is empty and the conduit is open. Senders wait too only if
//   they belong to the same `select` as that receiver.
// - While a sender waits, the buffer is full.
// - A waiter has left its line before it is called, and is called once. That call is the commit:
//   whoever wants to withdraw leaves the line first, so a value is never half handed over.
//
// A pipe does not wait among the senders. It keeps its items, registers as the `supplier`, and is
// told when one is wanted. So it can choose what to send at the last moment, or send nothing.
import { refuse } from "./check.js";
import { ChannelClosedError } from "./errors.js";
import { Fifo } from "./fifo.js";
import { Line } from "./line.js";
import type { Receipt } from "./receipt.js";

export interface Receiver<T> {
  deliver(value: T, receipt: Receipt | undefined): void;
  /** The conduit is closed and empty. */
  end(): void;
}

export interface Sender<T> {
  readonly value: T;
  readonly receipt?: Receipt | undefined;
  sent(): void;
  refused(error: ChannelClosedError): void;
}

export interface Supplier {
  /** There is a receiver or room, or the receiving side has closed the conduit. */
  demand(): void;
  /** As `demand`, for a receiver that will have left when this returns. */
  demandNow(): void;
  /** May put a value that it has ready in the empty conduit, room or not, for a receiver that is about to look. */
  restock?(): void;
}

/** What a full conduit does with a value, in place of making its sender wait. */
export type OverflowHandler<T> = (value: T, receipt: Receipt | undefined) => void;

export class Conduit<T> {
  capacity: number;
  closed = false;
  /** What receivers get in place of the end; `undefined` for none. */
  error: unknown;
  /** Whether a receiver has been given `error`. */
  errorSeen = false;
  /** Whether a pipe owns the pipeline that ends here. */
  owned = false;
  /** How many loops and pipes are reading, whether or not they wait just now. */
  readers = 0;
  supplier: Supplier | undefined;
  overflow: OverflowHandler<T> | undefined;
  readonly receivers = new Line<Receiver<T>>();
  readonly senders = new Line<Sender<T>>();
  readonly #values = new Fifo<T>();
  readonly #receipts = new Fifo<Receipt | undefined>();
  #taken: Receipt | undefined;
  #cancelReason: unknown;

  constructor(capacity: number) {
    this.capacity = capacity;
  }

  get length(): number {
    return this.#values.length;
  }

  /** Whether `put` would find a receiver, or room. */
  get wanted(): boolean {
    return this.receivers.first !== undefined || this.#values.length < this.capacity;
  }

  /** Whether `take` would find a value. */
  get stocked(): boolean {
    return this.#values.length > 0 || this.senders.first !== undefined;
  }

  /** Hands a value to the first receiver, or else buffers it, even past the capacity. */
  put(value: T, receipt: Receipt | undefined): void {
    const receiver = this.receivers.shift();
    if (receiver === undefined) this.#buffer(value, receipt);
    else receiver.deliver(value, receipt);
  }

  /** Sends without waiting, and says whether it could. The conduit must be open. */
  offer(value: T, receipt: Receipt | undefined): boolean {
    if (this.wanted) this.put(value, receipt);
    else if (this.overflow) this.overflow(value, receipt);
    else return false;
    return true;
  }

  /** Removes the next value. The conduit must be `stocked`, and `takeReceipt` must follow. */
  take(): T {
    const sender = this.#values.length > this.capacity ? undefined : this.senders.shift();
    if (sender !== undefined && this.#values.length === 0) {
      sender.sent();
      this.#taken = sender.receipt;
      return sender.value;
    }
    const value = this.#values.shift();
    const receipt = this.#receipts.shift();
    if (sender !== undefined) {
      this.#buffer(sender.value, sender.receipt);
      sender.sent();
    } else this.supplier?.demand();
    this.#taken = receipt;
    return value;
  }

  /** The receipt of the value just taken. It comes apart so that a take allocates nothing. */
  takeReceipt(): Receipt | undefined {
    const receipt = this.#taken;
    this.#taken = undefined;
    return receipt;
  }

  /** Makes `receiver` wait. The conduit must be open, and not `stocked`. */
  wait(receiver: Receiver<T>): void {
    this.receivers.join(receiver);
    this.supplier?.demand();
  }

  /** Puts `value` at the back of a full buffer, and hands the oldest value to `drop`. */
  displace(value: T, receipt: Receipt | undefined, drop: OverflowHandler<T>): void {
    this.#buffer(value, receipt);
    drop(this.#values.shift(), this.#receipts.shift());
  }

  close(error: unknown): void {
    if (this.closed) return;
    this.closed = true;
    this.error = error;
    this.#announceEnd();
  }

  /** Closes from the receiving side. The buffered values, with their receipts, go to `leftover`. */
  cancel(reason: unknown, leftover: (value: T, receipt: Receipt | undefined) => void): void {
    this.#cancelReason ??= reason;
    const left: [T, Receipt | undefined][] = [];
    while (this.#values.length > 0) left.push([this.#values.shift(), this.#receipts.shift()]);
    this.closed = true;
    while (this.senders.first) this.senders.shift()?.refused(this.closedError());
    this.#announceEnd();
    for (const [value, receipt] of left) leftover(value, receipt);
  }

  /** For a receiver that has reached the end. */
  throwIfFailed(): void {
    if (this.error === undefined) return;
    this.errorSeen = true;
    throw this.error;
  }

  closedError(): ChannelClosedError {
    const cause = this.#cancelReason;
    return new ChannelClosedError(undefined, cause === undefined ? undefined : { cause });
  }

  #announceEnd(): void {
    while (this.receivers.first) this.receivers.shift()?.end();
    this.supplier?.demand();
  }

  #buffer(value: T, receipt: Receipt | undefined): void {
    this.#values.push(value);
    this.#receipts.push(receipt);
  }
}

/** Registered, so that channels and pipes from different copies of the packages work together. */
export const CONDUIT: unique symbol = Symbol.for("gopipes.conduit");

export function findConduit<T>(channel: unknown): Conduit<T> | undefined {
  return (channel as { readonly [CONDUIT]?: Conduit<T> } | null | undefined)?.[CONDUIT];
}

/** The conduit of a channel that was given as the argument `name`. */
export function conduitOf<T>(name: string, channel: unknown): Conduit<T> {
  return findConduit<T>(channel) ?? refuse(name, "a Channel", channel);
}
