import type { Dataer, Item } from "@gopipes/core";
import { refuse } from "@gopipes/core/author";

/** What `FileAppendPipe` writes. Text is written as UTF-8. */
export type FileRecord = string | Uint8Array | Dataer;

export type HeldRecord = Item<FileRecord, never>;

export const NEWLINE = 0x0a;

const MOST_RECORDS = 4096;
const MOST_BYTES = 256 * 1024;
/** With room to spare, so that the record that fills the group seldom needs a larger buffer. */
const USUAL_CAPACITY = 2 * MOST_BYTES;
const MOST_BYTES_PER_UTF16_UNIT = 3;

/** Records that wait to be written: their bytes end to end, and how far the writing has got. */
export class Group {
  #buffer = Buffer.allocUnsafeSlow(0);
  #size = 0;
  #written = 0;
  #items: HeldRecord[] = [];
  /** Where each item's bytes end. */
  #ends: number[] = [];
  /** The first item that is not wholly written. */
  #head = 0;

  get isEmpty(): boolean {
    return this.#size === 0;
  }

  get isFull(): boolean {
    return this.#size >= MOST_BYTES || this.#items.length >= MOST_RECORDS;
  }

  /** Whether a part of a record has been written, and the rest has not. */
  get isMidRecord(): boolean {
    return this.#written > (this.#ends[this.#head - 1] ?? 0);
  }

  /** Copies the item's bytes, so its sender may use them again. */
  add(item: HeldRecord): void {
    const { value } = item;
    const start = this.#size;
    let end = start;
    if (typeof value === "string") {
      if (start + value.length * MOST_BYTES_PER_UTF16_UNIT >= this.#buffer.length)
        this.#reserve(Buffer.byteLength(value));
      end += this.#buffer.write(value, start);
    } else {
      const bytes = bytesOf(value);
      this.#reserve(bytes.length);
      this.#buffer.set(bytes, start);
      end += bytes.length;
    }
    if (end === start || this.#buffer[end - 1] !== NEWLINE) this.#buffer[end++] = NEWLINE;
    this.#items.push(item);
    this.#ends.push((this.#size = end));
  }

  /** The unwritten bytes of as many records as fit in `room`, and of one at least. */
  next(room: number): Uint8Array {
    const limit = this.#written + room;
    if (this.#size <= limit) return this.#buffer.subarray(this.#written, this.#size);
    let last = this.#head;
    while ((this.#ends[last + 1] ?? Infinity) <= limit) last++;
    return this.#buffer.subarray(this.#written, this.#ends[last]);
  }

  /** Notes that `count` more bytes are written, and gives up the items whose last byte was among them. */
  advance(count: number): HeldRecord[] {
    const first = this.#head;
    this.#written += count;
    while ((this.#ends[this.#head] ?? Infinity) <= this.#written) this.#head++;
    const whole = this.#items.slice(first, this.#head);
    if (this.#written === this.#size) this.clear();
    return whole;
  }

  clear(): void {
    this.#size = this.#written = this.#head = 0;
    this.#items = [];
    this.#ends = [];
    if (this.#buffer.length > USUAL_CAPACITY) this.#buffer = Buffer.allocUnsafeSlow(0);
  }

  /** Makes room for `length` more bytes and a newline. */
  #reserve(length: number): void {
    const needed = this.#size + length + 1;
    if (needed <= this.#buffer.length) return;
    const larger = Buffer.allocUnsafeSlow(Math.max(needed, USUAL_CAPACITY));
    this.#buffer.copy(larger, 0, 0, this.#size);
    this.#buffer = larger;
  }
}

function bytesOf(record: Uint8Array | Dataer): Uint8Array {
  const bytes = record instanceof Uint8Array ? record : (record as Dataer | undefined)?.data;
  if (bytes instanceof Uint8Array) return bytes;
  return refuse("A FileAppendPipe record", "a string, a Uint8Array, or an object with one as data", record);
}
