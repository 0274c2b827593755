import type { ReceiveChannel } from "@gopipes/channel";
import { type Item, Pipe, type Pipeline, type PipeOptions, type WaitingOn } from "@gopipes/core";
import {
  checkDuration,
  checkFunction,
  checkInteger,
  checkNumber,
  hasMethods,
  refuse,
} from "@gopipes/core/author";

export interface BatchOptions<T> extends PipeOptions<T> {
  /** Milliseconds after its first item at which a batch leaves, full or not. */
  readonly maxWait?: number | undefined;
  /** Makes `size` a limit on the total weight. An item that is heavier by itself is `too-large`. */
  readonly weigh?: ((item: T) => number) | undefined;
  /** Ends a batch early: a function that is true for its last item, or a channel on which anything is sent. */
  readonly until?: ((item: T, batch: readonly T[]) => boolean) | ReceiveChannel<unknown> | undefined;
}

/**
 * Gathers items into arrays of `size`. No array is empty, and the last may be short.
 *
 * @example
 * const rows = BatchPipe.newWithPipeline(events, 500, { maxWait: 1_000 });
 */
export class BatchPipe<T> extends Pipe<T, T[]> {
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
  readonly #alarm = this.alarm(() => this.#flush());
  #items: Item<T, T[]>[] = [];
  #values: T[] = [];
  #weight = 0;

  private constructor(size: number, options: BatchOptions<T> = {}) {
    super(options);
    const { maxWait = Infinity, weigh, until } = options;
    this.#size = checkInteger("BatchPipe size", size, { min: 1, infinite: true });
    this.#maxWait = checkDuration("BatchPipe maxWait", maxWait, { infinite: true });
    this.#weigh = weigh === undefined ? weigh : checkFunction("BatchPipe weigh", weigh);
    if (until !== undefined && typeof until !== "function" && !hasMethods(until, "tryReceive")) {
      refuse("BatchPipe until", "a function or a Channel", until);
    }
    this.#until = until;
  }

  protected override onStart(): void {
    if (typeof this.#until === "object") this.listen(this.#until, () => this.#flush());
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
    if (this.#weight + weight > this.#size) this.#flush();

    const isLast = this.#addAndAsk(item.value);
    if (this.#items.push(item) === 1) this.#alarm.set(this.clock.now() + this.#maxWait);
    this.#weight += weight;
    if (isLast || this.#weight === this.#size) this.#flush();
  }

  protected override onInputEnd(): void {
    this.#flush();
  }

  protected override waitingOn(): WaitingOn {
    return "input";
  }

  /** If `until` throws, the item is dropped, and so must not stay in the batch. */
  #addAndAsk(value: T): boolean {
    this.#values.push(value);
    try {
      return typeof this.#until === "function" && this.#until(value, this.#values);
    } catch (error) {
      this.#values.pop();
      throw error;
    }
  }

  #flush(): void {
    if (this.#items.length === 0) return;
    const [items, values] = [this.#items, this.#values];
    this.#items = [];
    this.#values = [];
    this.#weight = 0;
    this.#alarm.set(Infinity);
    this.emitFor(items, values);
  }
}
