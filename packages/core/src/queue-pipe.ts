import type { Overflow } from "@gopipes/channel";
import { checkChoice, checkInteger, Fifo, OVERFLOWS } from "@gopipes/channel/internal";
import type { Item } from "./item.js";
import { Pipe } from "./pipe.js";
import type { PipeOptions, WaitingOn } from "./pipeline.js";

export interface QueueOptions<T> extends PipeOptions<T> {
  /** When it is full: hold the sender back, the default, or drop an item as `overflow`. */
  readonly overflow?: Overflow | undefined;
}

/** A pipe that queues up to `size` items, first in, first out. */
export abstract class QueuePipe<T> extends Pipe<T, T> {
  readonly #size: number;
  readonly #overflow: Overflow;
  readonly #queue = new Fifo<Item<T, T>>();

  protected constructor(size: number, options: QueueOptions<T> = {}) {
    super(options);
    this.#size = checkInteger(`${new.target.name} size`, size, { min: 1 });
    this.#overflow = checkChoice(`${new.target.name} overflow`, options.overflow ?? "block", OVERFLOWS);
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
