import type { Item } from "@gopipes/core";
import { Draft } from "./segment.js";

const MOST_ITEMS = 16_384;
const MOST_BYTES = 4 * 2 ** 20;

/** The items that share one commit. */
export class Group<T> {
  readonly items: Item<T, T>[] = [];
  readonly drafts: Draft[] = [];
  bytes = 0;
  readonly #segmentSize: number;

  constructor(segmentSize: number) {
    this.#segmentSize = segmentSize;
  }

  get isFull(): boolean {
    return this.items.length >= MOST_ITEMS || this.bytes >= MOST_BYTES;
  }

  add(item: Item<T, T>, record: string | Buffer, size: number): void {
    let draft = this.drafts.at(-1);
    if (!draft || draft.size + size > this.#segmentSize) {
      this.drafts.push((draft = new Draft()));
      this.bytes += draft.size;
    }
    draft.add(record, size);
    this.bytes += size;
    this.items.push(item);
  }

  /** Takes out the first `count` drafts, and gives their items. */
  shift(count: number): Item<T, T>[] {
    let items = 0;
    for (const { records, size } of this.drafts.splice(0, count)) {
      items += records.length;
      this.bytes -= size;
    }
    return this.items.splice(0, items);
  }
}
