import type { ReceiveChannel } from "@gopipes/channel";
import { type Item, type Key, Pipe, type Pipeline, type PipeOptions, type WaitingOn } from "@gopipes/core";
import {
  checkDuration,
  checkFunction,
  checkInteger,
  checkNumber,
  hasMethods,
  KeyedQueue,
  keyReader,
  type OwnOptionNames,
  refuse,
} from "@gopipes/core/author";

export interface BatchOptions<T> extends PipeOptions<T> {
  /** Milliseconds after its first item at which a batch leaves, full or not. */
  readonly maxWait?: number | undefined;
  /** Makes `size` a limit on the total weight. An item that is heavier by itself is `too-large`. */
  readonly weigh?: ((item: T) => number) | undefined;
  /**
   * Ends a batch early: a function that is true for its last item, or a channel, each value of which ends the
   * batch.
   */
  readonly until?: ((item: T, batch: readonly T[]) => boolean) | ReceiveChannel<unknown> | undefined;
  /** Gathers a batch for each key. `size` and the other options hold for each by itself. */
  readonly key?: ((item: T) => Key) | undefined;
  /**
   * How many keys have a batch at one time. When a further key comes, the oldest batch leaves early. The
   * default is 10,000.
   */
  readonly maxKeys?: number | undefined;
}

interface Batch<T> {
  readonly key: Key | undefined;
  readonly due: number;
  readonly items: Item<T, T[]>[];
  readonly values: T[];
  weight: number;
}

/**
 * Gathers items into arrays of `size`. No array is empty, and the last may be short.
 *
 * @example
 * const rows = BatchPipe.newWithPipeline(events, 500, { maxWait: 1_000 });
 */
export class BatchPipe<T> extends Pipe<T, T[]> {
  protected static readonly pipeName = "BatchPipe";
  protected static readonly pipeOptions: OwnOptionNames<BatchOptions<never>> = {
    maxWait: true,
    weigh: true,
    until: true,
    key: true,
    maxKeys: true,
  };

  static new<T>(size: number, options?: BatchOptions<T>): BatchPipe<T> {
    return new BatchPipe(size, options).open();
  }

  static newWithChannel<T>(
    channel: ReceiveChannel<T>,
    size: number,
    options?: BatchOptions<NoInfer<T>>,
  ): BatchPipe<T> {
    return new BatchPipe<T>(size, options).borrow(channel);
  }

  static newWithPipeline<T>(
    prev: Pipeline<T>,
    size: number,
    options?: BatchOptions<NoInfer<T>>,
  ): BatchPipe<T> {
    return new BatchPipe<T>(size, options).follow(prev);
  }

  readonly #size: number;
  readonly #maxWait: number;
  readonly #weigh: BatchOptions<T>["weigh"];
  readonly #until: BatchOptions<T>["until"];
  readonly #keyOf: BatchOptions<T>["key"];
  readonly #maxKeys: number;
  /** All wait for the same time, so the oldest is the next that is due. */
  readonly #batches = new KeyedQueue<Key | undefined, Batch<T>>();
  readonly #alarm = this.alarm(() => this.#flushDue(this.clock.now()));

  private constructor(size: number, options: BatchOptions<T> = {}) {
    super(options);
    const { maxWait = Infinity, weigh, until, key, maxKeys = 10_000 } = options;
    this.#size = checkInteger("BatchPipe size", size, { min: 1, infinite: true });
    this.#maxWait = checkDuration("BatchPipe maxWait", maxWait, { infinite: true });
    this.#weigh = weigh === undefined ? weigh : checkFunction("BatchPipe weigh", weigh);
    if (until !== undefined && typeof until !== "function" && !hasMethods(until, "tryReceive")) {
      refuse("BatchPipe until", "a function or a Channel", until);
    }
    this.#until = until;
    this.#keyOf = key === undefined ? key : keyReader("BatchPipe", key);
    this.#maxKeys = checkInteger("BatchPipe maxKeys", maxKeys, { min: 1, infinite: true });
  }

  protected override onStart(): void {
    if (typeof this.#until === "object") this.listen(this.#until, () => this.#flushDue(Infinity));
  }

  protected override hasRoom(): boolean {
    return true;
  }

  protected onItem(item: Item<T, T[]>): void {
    const weight = this.#weigh
      ? checkNumber("The result of BatchPipe's weigh", this.#weigh(item.value), { min: 0 })
      : 1;
    if (weight > this.#size) {
      return item.drop(
        "too-large",
        new RangeError(`it weighs ${weight}, and a batch may weigh ${this.#size}`),
      );
    }

    const batch = this.#batchFor(this.#keyOf?.(item.value), weight);
    const isLast = this.#addAndAsk(batch.values, item.value);
    batch.items.push(item);
    batch.weight += weight;
    if (isLast || batch.weight === this.#size) this.#flush(batch);
    else if (batch.items.length === 1) this.#keep(batch);
  }

  protected override onInputEnd(): void {
    this.#flushDue(Infinity);
  }

  protected override waitingOn(): WaitingOn {
    return "input";
  }

  /** The key's batch, if `weight` fits in it. Otherwise that one leaves, and this gives a new one that is not yet kept. */
  #batchFor(key: Key | undefined, weight: number): Batch<T> {
    const batch = this.#keyOf ? this.#batches.get(key) : this.#batches.peek();
    if (batch && batch.weight + weight <= this.#size) return batch;
    if (batch) this.#flush(batch);
    return { key, due: this.clock.now() + this.#maxWait, items: [], values: [], weight: 0 };
  }

  /** If `until` throws, the item is dropped, and so must not stay in the batch. */
  #addAndAsk(values: T[], value: T): boolean {
    values.push(value);
    try {
      return typeof this.#until === "function" && this.#until(value, values);
    } catch (error) {
      values.pop();
      throw error;
    }
  }

  #keep(batch: Batch<T>): void {
    const oldest = this.#batches.peek();
    if (oldest && this.#batches.size === this.#maxKeys) this.#flush(oldest);
    this.#batches.push(batch.key, batch);
    if (this.#alarm.time === Infinity) this.#alarm.set((this.#batches.peek() ?? batch).due);
  }

  #flushDue(time: number): void {
    let oldest;
    while ((oldest = this.#batches.peek()) && oldest.due <= time) this.#flush(oldest);
    this.#alarm.set(oldest?.due ?? Infinity);
  }

  /** While other batches wait, the alarm stays as it is: to ring in vain costs less than a move for each batch. */
  #flush({ key, items, values }: Batch<T>): void {
    this.#batches.remove(key);
    if (this.#batches.size === 0) this.#alarm.set(Infinity);
    this.emitFor(items, values);
  }
}
