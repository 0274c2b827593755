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
/** Texts are encoded in runs of about this length, since a call costs as much as hundreds of characters do. */
const RUN_LENGTH = 16 * 1024;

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
  /** The last items, if they are texts that are not yet in the buffer, each with a newline after it. */
  #run = "";

  get isEmpty(): boolean {
    return this.#items.length === 0;
  }

  get isFull(): boolean {
    return this.#size + this.#run.length >= MOST_BYTES || this.#items.length >= MOST_RECORDS;
  }

  /** Whether a part of a record has been written, and the rest has not. */
  get isMidRecord(): boolean {
    return this.#written > (this.#ends[this.#head - 1] ?? 0);
  }

  /** Copies the item's bytes, so its sender may use them again. */
  add(item: HeldRecord): void {
    const { value } = item;
    if (typeof value === "string") {
      this.#run += `${value}\n`;
      this.#items.push(item);
      if (this.#run.length >= RUN_LENGTH) this.#encodeRun();
      return;
    }
    const bytes = bytesOf(value);
    this.#encodeRun();
    this.#reserve(bytes.length);
    this.#buffer.set(bytes, this.#size);
    this.#endRecord(bytes.length);
    this.#items.push(item);
  }

  /** The unwritten bytes of as many records as fit in `room`, and of one at least. */
  next(room: number): Uint8Array {
    this.#encodeRun();
    const limit = this.#written + room;
    if (this.#size <= limit) return this.#buffer.subarray(this.#written, this.#size);
    let last = this.#head;
    while ((this.#ends[last + 1] ?? Infinity) <= limit) last++;
    return this.#buffer.subarray(this.#written, this.#ends[last]);
  }

  /** The items whose last byte is among the next `count`. */
  endingIn(count: number): HeldRecord[] {
    let end = this.#head;
    while ((this.#ends[end] ?? Infinity) <= this.#written + count) end++;
    return this.#items.slice(this.#head, end);
  }

  /** Notes that `count` more bytes are written, and gives up the first `items` items, which end in them. */
  advance(count: number, items: number): void {
    this.#written += count;
    this.#head += items;
    if (this.#head === this.#items.length) this.clear();
  }

  /** Has the record that is partly written begin again. */
  rewind(): void {
    this.#written = this.#ends[this.#head - 1] ?? 0;
  }

  clear(): void {
    this.#size = this.#written = this.#head = 0;
    this.#items = [];
    this.#ends = [];
    this.#run = "";
    if (this.#buffer.length > USUAL_CAPACITY) this.#buffer = Buffer.allocUnsafeSlow(0);
  }

  #encodeRun(): void {
    const run = this.#run;
    if (run === "") return;
    this.#run = "";
    const texts = this.#items.slice(this.#ends.length).map(({ value }) => value as string);
    // Where each character is a byte and no text had a newline of its own, the run is right as it stands.
    let fits = this.#write(run) === run.length;
    let end = this.#size;
    for (const { length } of texts) {
      end += length + 1;
      fits &&= length === 0 || this.#buffer[end - 2] !== NEWLINE;
    }
    let at = 0;
    for (const { length } of texts) {
      if (fits) this.#ends.push((this.#size += length + 1));
      else this.#endRecord(this.#write(run.slice(at, at + length)));
      at += length + 1;
    }
  }

  /** Puts a text after the records, and gives its size. */
  #write(text: string): number {
    if (this.#size + text.length * MOST_BYTES_PER_UTF16_UNIT >= this.#buffer.length)
      this.#reserve(Buffer.byteLength(text));
    return this.#buffer.write(text, this.#size);
  }

  /** Makes a record of the `length` bytes that follow the others. */
  #endRecord(length: number): void {
    this.#size += length;
    if (length === 0 || this.#buffer[this.#size - 1] !== NEWLINE) this.#buffer[this.#size++] = NEWLINE;
    this.#ends.push(this.#size);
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
