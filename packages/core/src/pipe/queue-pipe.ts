import type { Overflow } from "@gopipes/channel";
import { checkChoice, checkInteger, Fifo, OVERFLOWS } from "@gopipes/channel/internal";
import type { Item } from "../items/item.js";
import type { PipeOptions, Sizer, WaitingOn } from "../pipeline.js";
import { kindOf } from "./kind.js";
import { Pipe } from "./pipe.js";

export interface QueueOptions<T> extends PipeOptions<T> {
  /** When it is full: hold the sender back, the default, or drop an item as `overflow`. */
  readonly overflow?: Overflow | undefined;
  /** For items with a `size`, such as packets: it is also full once their sizes add up to this. */
  readonly maxBytes?: number | undefined;
}

/** A pipe that queues up to `size` items, first in, first out. */
export abstract class QueuePipe<T> extends Pipe<T, T> {
  readonly #size: number;
  readonly #overflow: Overflow;
  readonly #queue = new Fifo<Item<T, T>>();
  readonly #maxBytes: number;
  /** Each item's size when it came in, if there is a `maxBytes`. */
  readonly #sizes: Fifo<number> | undefined;
  #bytes = 0;

  protected constructor(size: number, options: QueueOptions<T> = {}) {
    super(options, { dropsWhenFull: (options?.overflow ?? "block") !== "block" });
    const kind = kindOf(new.target);
    this.#size = checkInteger(`${kind} size`, size, { min: 1 });
    this.#overflow = checkChoice(`${kind} overflow`, options.overflow ?? "block", OVERFLOWS);
    const { maxBytes = Infinity } = options;
    this.#maxBytes = checkInteger(`${kind} maxBytes`, maxBytes, { min: 1, infinite: true });
    this.#sizes = maxBytes === Infinity ? undefined : new Fifo();
  }

  protected override hasRoom(): boolean {
    return !this.#isFull() || this.#overflow !== "block";
  }

  protected onItem(item: Item<T, T>): void {
    const bytes = this.#sizes ? sizeOf(item.value) : 0;
    while (this.#isFull()) {
      // Nothing is dropped while a receiver waits.
      if (this.step()) continue;
      if (this.#overflow === "drop-newest") return item.drop("overflow");
      this.#shift().drop("overflow");
    }
    this.#queue.push(item);
    this.#sizes?.push(bytes);
    this.#bytes += bytes;
    this.step();
  }

  protected override step(): boolean {
    if (this.#queue.length === 0 || !this.wanted) return false;
    const item = this.#shift();
    item.emit(item.value);
    return true;
  }

  protected override waitingOn(): WaitingOn | undefined {
    return this.held > 0 ? "output" : undefined;
  }

  #isFull(): boolean {
    return this.#queue.length >= this.#size || this.#bytes >= this.#maxBytes;
  }

  #shift(): Item<T, T> {
    if (this.#sizes) this.#bytes -= this.#sizes.shift();
    return this.#queue.shift();
  }
}

function sizeOf(item: unknown): number {
  return checkInteger("With maxBytes, an item's size", (item as Sizer | undefined)?.size as number, {
    min: 0,
  });
}
