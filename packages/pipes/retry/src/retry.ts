import type { ReceiveChannel, SendChannel } from "@gopipes/channel";
import { type Item, Pipe, type Pipeline, type PipeOptions, type WaitingOn } from "@gopipes/core";
import type { Key, KeyedOptions, KeyOf, KeyOption } from "@gopipes/core";
import {
  checkDuration,
  checkInteger,
  checkNumber,
  KeyedQueue,
  keyReader,
  type OwnOptionNames,
  Schedule,
  type Scheduled,
} from "@gopipes/core/author";

export const RETRYTIME = 13_000;
export const EXPIRETIME = 35_000;

/** A factor by which each wait is longer than the last, or the wait in milliseconds after an item's nth send. */
export type Backoff<T = unknown> = number | ((attempts: number, item: T) => number);

export interface RetryOptions<T, K> extends PipeOptions<T>, KeyOption<T, K> {
  /** The wait after an item's first send. The default is 13,000. */
  readonly retryTime?: number | undefined;
  /** Milliseconds after an item's arrival at which it is dropped as `expired`. The default is 35,000. */
  readonly expireTime?: number | undefined;
  /** The default, 1, keeps every wait at `retryTime`. */
  readonly backoff?: Backoff<T> | undefined;
  /** How many items may await their ack before the sender is held back. The default is 10,000. */
  readonly maxPending?: number | undefined;
}

/** An item that awaits its ack. Times are the clock's `now()`. */
export interface RetryThing<T, K> {
  readonly key: K;
  readonly thing: T;
  readonly created: number;
  /** When it was last sent; `undefined` until it has been. */
  readonly lastRetry: number | undefined;
  /** How many times it has been sent. */
  readonly attempts: number;
}

interface Pending<T, K> extends Scheduled {
  readonly key: K;
  readonly item: Item<T, T>;
  readonly created: number;
  lastRetry: number | undefined;
  attempts: number;
}

type Options<T, K> = KeyedOptions<T, K, RetryOptions<T, K>>;

/**
 * Sends each item at once, and then again until its key arrives on `ackIn`, or it expires.
 *
 * @example
 * const retry = RetryPipe.newWithPipeline(orders, { key: (order) => order.id, retryTime: 1_000 });
 * for await (const order of retry) if (await submit(order)) await retry.ackIn.send(order.id);
 */
export class RetryPipe<T, K extends Key = KeyOf<T>> extends Pipe<T, T> {
  protected static readonly pipeName = "RetryPipe";
  protected static readonly pipeOptions: OwnOptionNames<RetryOptions<never, never>> = {
    key: true,
    retryTime: true,
    expireTime: true,
    backoff: true,
    maxPending: true,
  };

  static new<T, K extends Key = KeyOf<T>>(...[options]: Options<T, K>): RetryPipe<T, K> {
    return new RetryPipe<T, K>(options).open();
  }

  static newWithChannel<T, K extends Key = KeyOf<T>>(
    channel: ReceiveChannel<T>,
    ...[options]: Options<NoInfer<T>, K>
  ): RetryPipe<T, K> {
    return new RetryPipe<T, K>(options).borrow(channel);
  }

  static newWithPipeline<T, K extends Key = KeyOf<T>>(
    prev: Pipeline<T>,
    ...[options]: Options<NoInfer<T>, K>
  ): RetryPipe<T, K> {
    return new RetryPipe<T, K>(options).follow(prev);
  }

  readonly #keyOf: (item: T) => K;
  readonly #waitAfter: (attempts: number, item: T) => number;
  readonly #expireTime: number;
  readonly #maxPending: number;
  readonly #pending = new Map<K, Pending<T, K>>();
  /** The pending items that wait for a receiver. */
  readonly #ready = new KeyedQueue<K, Pending<T, K>>();
  /** Every pending item, by its next resend or its expiry. */
  readonly #schedule = new Schedule<Pending<T, K>>();
  readonly #alarm = this.alarm();
  #ackIn: SendChannel<K> | undefined;
  #stopListening: (() => void) | undefined;
  #serial = 0;
  #unsent = 0;
  #inputEnded = false;

  private constructor(options: RetryOptions<T, K> = {}) {
    super(options);
    const { key, retryTime = RETRYTIME, expireTime = EXPIRETIME, backoff = 1, maxPending = 10_000 } = options;
    this.#keyOf = keyReader("RetryPipe", key);
    this.#waitAfter = waits(checkDuration("RetryPipe retryTime", retryTime), backoff);
    this.#expireTime = checkDuration("RetryPipe expireTime", expireTime, { infinite: true });
    this.#maxPending = checkInteger("RetryPipe maxPending", maxPending, { min: 1, infinite: true });
  }

  /** Send an item's key here once it has arrived. A key that is not pending is ignored. */
  get ackIn(): SendChannel<K> {
    return (this.#ackIn ??= this.control((key: K) => this.#ack(key)));
  }

  /** Also takes acks from `channel`, which it never closes, in place of any channel set before. */
  setAckIn(channel: ReceiveChannel<K>): void {
    const stop = this.listen(channel, (key) => this.#ack(key));
    this.#stopListening?.();
    this.#stopListening = stop;
  }

  /** The items that await their ack, oldest first. */
  pending(): RetryThing<T, K>[] {
    if (this.stopped) return [];
    return Array.from(this.#pending.values(), ({ key, item, created, lastRetry, attempts }) => {
      return { key, thing: item.value, created, lastRetry, attempts };
    });
  }

  /** An item that could not be sent yet would only spend its time to expiry in here. */
  protected override hasRoom(): boolean {
    return this.#unsent === 0 && this.held < this.#maxPending;
  }

  protected onItem(item: Item<T, T>): void {
    const key = this.#keyOf(item.value);
    const original = this.#pending.get(key);
    if (original) return item.dropAsDuplicateOf(original.item);

    const created = this.clock.now();
    const entry = {
      key,
      item,
      created,
      lastRetry: undefined,
      attempts: 0,
      due: 0,
      serial: this.#serial++,
      index: -1,
    };
    this.#pending.set(key, entry);
    this.#unsent++;
    this.#makeReady(entry);
  }

  protected override step(): boolean {
    const now = this.clock.now();
    const first = this.#schedule.first;
    if (first && first.due <= now) {
      if (now < this.#expiry(first)) this.#makeReady(first);
      else this.#remove(first).drop("expired");
      return true;
    }
    const entry = this.wanted ? this.#ready.shift() : undefined;
    if (entry) this.#sendAt(now, entry);
    // An alarm that is too early costs one idle ring; moving it for every ack would cost a timer each.
    else if (first && first.due < this.#alarm.time) this.#alarm.set(first.due);
    return entry !== undefined;
  }

  /** The next resend could come after the deadline, so all get one more chance now. */
  protected override onClose(): void {
    if (!this.#expectsAcks) return;
    for (const entry of this.#pending.values()) if (!this.#ready.get(entry.key)) this.#makeReady(entry);
  }

  protected override onInputEnd(): void {
    this.#inputEnded = true;
  }

  protected override isStuck(): boolean {
    return !this.#expectsAcks && this.#unsent === 0 && (this.#inputEnded || !this.hasRoom());
  }

  protected override waitingOn(): WaitingOn | undefined {
    if (this.held === 0) return undefined;
    return this.#ready.size > 0 ? "output" : "acks";
  }

  get #expectsAcks(): boolean {
    return this.#ackIn !== undefined || this.#stopListening !== undefined;
  }

  #expiry(entry: Pending<T, K>): number {
    return entry.created + this.#expireTime;
  }

  #makeReady(entry: Pending<T, K>): void {
    this.#ready.push(entry.key, entry);
    this.#schedule.set(entry, this.#expiry(entry));
  }

  #sendAt(now: number, entry: Pending<T, K>): void {
    if (entry.attempts++ === 0) this.#unsent--;
    entry.lastRetry = now;
    this.#schedule.set(
      entry,
      Math.min(now + this.#waitAfter(entry.attempts, entry.item.value), this.#expiry(entry)),
    );
    this.send(entry.item.value);
  }

  #ack(key: K): void {
    const entry = this.#pending.get(key);
    if (entry) this.#remove(entry).finish();
  }

  #remove(entry: Pending<T, K>): Item<T, T> {
    if (entry.attempts === 0) this.#unsent--;
    this.#pending.delete(entry.key);
    this.#ready.remove(entry.key);
    this.#schedule.remove(entry);
    if (this.#pending.size === 0) this.#alarm.set(Infinity);
    return entry.item;
  }
}

function waits<T>(retryTime: number, backoff: Backoff<T>): (attempts: number, item: T) => number {
  if (typeof backoff === "function") {
    return (attempts, item) =>
      checkDuration("The result of RetryPipe's backoff", backoff(attempts, item), { infinite: true });
  }
  checkNumber("RetryPipe backoff", backoff, { min: 1 });
  return (attempts) => retryTime * backoff ** (attempts - 1);
}
