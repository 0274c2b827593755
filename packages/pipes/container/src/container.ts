import type { ReceiveChannel, SendChannel } from "@gopipes/channel";
import { type Item, Pipe, type Pipeline, type PipeOptions, type WaitingOn } from "@gopipes/core";
import type { Key, KeyedOptions, KeyOf, KeyOption } from "@gopipes/core";
import { checkInteger, KeyedQueue, keyReader, type OwnOptionNames } from "@gopipes/core/author";

export interface ContainerOptions<T, K> extends PipeOptions<T>, KeyOption<T, K> {
  /** How many items it holds before it holds the sender back. The default is 100,000. */
  readonly capacity?: number | undefined;
}

type Options<T, K> = KeyedOptions<T, K, ContainerOptions<T, K>>;

/**
 * Holds items in order until they are read, one for each key. A held item can be deleted by its key.
 *
 * @example
 * const jobs = ContainerPipe.new<{ key: number }>();
 * await jobs.inChan.send({ key: 7 });
 * await jobs.delChan.send(7);
 */
export class ContainerPipe<T, K extends Key = KeyOf<T>> extends Pipe<T, T> {
  protected static readonly pipeName = "ContainerPipe";
  protected static readonly pipeOptions: OwnOptionNames<ContainerOptions<never, never>> = {
    key: true,
    capacity: true,
  };

  static new<T, K extends Key = KeyOf<T>>(...[options]: Options<T, K>): ContainerPipe<T, K> {
    return new ContainerPipe<T, K>(options).open();
  }

  static newWithChannel<T, K extends Key = KeyOf<T>>(
    channel: ReceiveChannel<T>,
    ...[options]: Options<NoInfer<T>, K>
  ): ContainerPipe<T, K> {
    return new ContainerPipe<T, K>(options).borrow(channel);
  }

  static newWithPipeline<T, K extends Key = KeyOf<T>>(
    prev: Pipeline<T>,
    ...[options]: Options<NoInfer<T>, K>
  ): ContainerPipe<T, K> {
    return new ContainerPipe<T, K>(options).follow(prev);
  }

  /** Send a key here to drop its item as `deleted`. A key that is not held is ignored. */
  readonly delChan: SendChannel<K> = this.control((key: K) => this.#items.remove(key)?.drop("deleted"));
  readonly #items = new KeyedQueue<K, Item<T, T>>();
  readonly #keyOf: (item: T) => K;
  readonly #capacity: number;

  private constructor(options: ContainerOptions<T, K> = {}) {
    super(options);
    this.#keyOf = keyReader("ContainerPipe", options.key);
    this.#capacity = checkInteger("ContainerPipe capacity", options.capacity ?? 100_000, {
      min: 1,
      infinite: true,
    });
  }

  /** How many items are held. The name is Go's; here the number is exact. */
  get approxSize(): number {
    return this.held;
  }

  protected override hasRoom(): boolean {
    return this.held < this.#capacity;
  }

  protected onItem(item: Item<T, T>): void {
    const key = this.#keyOf(item.value);
    const original = this.#items.get(key);
    if (original) item.dropAsDuplicateOf(original);
    else this.#items.push(key, item);
  }

  protected override step(): boolean {
    const item = this.wanted ? this.#items.shift() : undefined;
    item?.emit(item.value);
    return item !== undefined;
  }

  protected override waitingOn(): WaitingOn | undefined {
    return this.held > 0 ? "output" : undefined;
  }
}
