import type { Item } from "@gopipes/core";
import type { Cargo } from "./cargo.js";
import type { Timing } from "./messages.js";
import { RecordWriter } from "./records.js";

/** How long a batch should keep a worker busy: long beside a message's cost, and short beside a stop. */
const MILLISECONDS = 12;
const MOST_ITEMS = 512;
const MOST_BYTES = 256 * 1024;

/** How many items make a batch, going by how fast the workers are. */
export class BatchSize {
  items = 1;
  readonly #mostLines: number;

  /** With a `rate`, the output sets the pace, and what is on its way must still be written in time for a stop. */
  constructor(rate = Infinity) {
    this.#mostLines = rate / 100;
  }

  learn({ items, lines, milliseconds }: Timing): void {
    const fitting = Math.ceil(items * Math.min(MILLISECONDS / milliseconds, this.#mostLines / lines));
    this.items = Math.min(fitting, 2 * this.items, MOST_ITEMS);
  }
}

export interface Packed {
  readonly count: number;
  readonly records: ArrayBuffer;
  /** The items whose source waits to hear of them, each with its position. */
  readonly awaited: readonly (readonly [number, Item<unknown, never>])[];
}

/** A batch that is being filled. */
export class Batch {
  readonly #cargo: Cargo<unknown>;
  readonly #size: BatchSize;
  readonly #writer = new RecordWriter();
  readonly #awaited: [number, Item<unknown, never>][] = [];
  #count = 0;

  constructor(cargo: Cargo<unknown>, size: BatchSize) {
    this.#cargo = cargo;
    this.#size = size;
  }

  get isEmpty(): boolean {
    return this.#count === 0;
  }

  get isFull(): boolean {
    return this.#count >= this.#size.items || this.#writer.size >= MOST_BYTES;
  }

  /** Finishes the item, unless it has a receipt. */
  add(item: Item<unknown, never>): void {
    this.#cargo.pack(item.value, this.#writer);
    if (item.hasReceipt) this.#awaited.push([this.#count, item]);
    else item.finish();
    this.#count++;
  }

  /** Gives what it holds, and starts afresh. */
  take(): Packed {
    const packed = { count: this.#count, records: this.#writer.take(), awaited: this.#awaited.splice(0) };
    this.#count = 0;
    return packed;
  }
}
