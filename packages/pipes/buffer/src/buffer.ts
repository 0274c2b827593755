import type { Overflow, ReceiveChannel } from "@gopipes/channel";
import { type Item, Pipe, type Pipeline, type PipeOptions, type WaitingOn } from "@gopipes/core";
import { checkChoice, checkInteger, Fifo, OVERFLOWS } from "@gopipes/core/author";

export interface BufferOptions<T> extends PipeOptions<T> {
  /** When the buffer is full: hold the sender back, the default, or drop an item as `overflow`. */
  readonly overflow?: Overflow | undefined;
}

/**
 * Queues up to `size` items, first in, first out.
 *
 * @example
 * const queued = BufferPipe.newWithPipeline(events, 1_000, { overflow: "drop-oldest" });
 */
export class BufferPipe<T> extends Pipe<T, T> {
  static new<T>(size: number, options?: BufferOptions<T>): BufferPipe<T> {
    return new BufferPipe(size, options).open();
  }

  static newWithChannel<T>(
    channel: ReceiveChannel<T>,
    size: number,
    options?: BufferOptions<NoInfer<T>>,
  ): BufferPipe<T> {
    return new BufferPipe(size, options).borrow(channel);
  }

  static newWithPipeline<T>(
    prev: Pipeline<T>,
    size: number,
    options?: BufferOptions<NoInfer<T>>,
  ): BufferPipe<T> {
    return new BufferPipe(size, options).follow(prev);
  }

  readonly #size: number;
  readonly #overflow: Overflow;
  readonly #queue = new Fifo<Item<T, T>>();

  private constructor(size: number, options: BufferOptions<T> = {}) {
    super(options);
    this.#size = checkInteger("BufferPipe size", size, { min: 1 });
    this.#overflow = checkChoice("BufferPipe overflow", options.overflow ?? "block", OVERFLOWS);
  }

  protected override hasRoom(): boolean {
    return this.#queue.length < this.#size || this.#overflow !== "block";
  }

  protected onItem(item: Item<T, T>): void {
    // Nothing is dropped while a receiver waits.
    if (this.#queue.length === this.#size && !this.step()) {
      if (this.#overflow === "drop-newest") return item.drop("overflow");
      this.#queue.shift().drop("overflow");
    }
    this.#queue.push(item);
    this.step();
  }

  protected override step(): boolean {
    if (this.#queue.length === 0 || !this.wanted) return false;
    const item = this.#queue.shift();
    item.emit(item.value);
    return true;
  }

  protected override waitingOn(): WaitingOn | undefined {
    return this.held > 0 ? "output" : undefined;
  }
}
