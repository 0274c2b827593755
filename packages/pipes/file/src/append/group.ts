import type { Dataer, Item } from "@gopipes/core";
import { refuse } from "@gopipes/core/author";

/** A record that writes its own bytes, straight into the pipe's buffer. */
export interface SelfWriting {
  /** Returns where its bytes end. If that is beyond `view`, it is called again with more room. */
  writeTo(view: DataView, at: number): number;
}

/** What `FileAppendPipe` and `FileDump` write. Text is written as UTF-8. */
export type FileRecord = string | Uint8Array | Dataer;

export type Appendable = FileRecord | SelfWriting;

export type HeldRecord = Item<unknown, never>;

export const NEWLINE = 0x0a;

const MOST_RECORDS = 4096;
const MOST_BYTES = 256 * 1024;
const AMPLE_BYTES = 64 * 1024;
/** With room to spare, so that the record that fills the group seldom needs a larger buffer. */
const USUAL_CAPACITY = 2 * MOST_BYTES;
const MOST_BYTES_PER_UTF16_UNIT = 3;
const NO_BYTES = Buffer.allocUnsafeSlow(0);
const NO_VIEW = viewOf(NO_BYTES);

/** Records that wait to be written: their bytes end to end, and how far the writing has got. */
export class Group {
  readonly #kind: string;
  readonly #leastCapacity: number;
  #buffer = NO_BYTES;
  #view = NO_VIEW;
  #size = 0;
  #written = 0;
  #items: HeldRecord[] = [];
  /** Where each item's bytes end. */
  #ends: number[] = [];
  /** The first item that is not wholly written. */
  #head = 0;

  /** `kind` is the pipe's, for errors. */
  constructor(kind: string, leastCapacity = USUAL_CAPACITY) {
    this.#kind = kind;
    this.#leastCapacity = leastCapacity;
  }

  /** In bytes, with those that are written. */
  get size(): number {
    return this.#size;
  }

  get isEmpty(): boolean {
    return this.#items.length === 0;
  }

  get isFull(): boolean {
    return this.#size >= MOST_BYTES || this.#items.length >= MOST_RECORDS;
  }

  /** Whether a larger write would save nothing, unless it shares a sync. */
  get isAmple(): boolean {
    return this.#size >= AMPLE_BYTES;
  }

  /** Whether a part of a record has been written, and the rest has not. */
  get isMidRecord(): boolean {
    return this.#written > (this.#ends[this.#head - 1] ?? 0);
  }

  /** Copies the record's bytes, so its sender may use them again. */
  add(item: HeldRecord, record: Appendable): void {
    let end = this.#put(record);
    if (end === this.#size || this.#buffer[end - 1] !== NEWLINE) this.#buffer[end++] = NEWLINE;
    this.#size = end;
    this.#ends.push(end);
    this.#items.push(item);
  }

  /** The unwritten bytes of as many records as fit in `room`, and of one at least. */
  next(room: number): Uint8Array {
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

  /** Gives `other` each record that is not wholly written, and says how many. */
  moveTo(other: Group): number {
    const items = this.#items.slice(this.#head);
    for (const [offset, item] of items.entries()) {
      const index = this.#head + offset;
      other.add(item, this.#buffer.subarray(this.#ends[index - 1] ?? 0, this.#ends[index]));
    }
    this.clear();
    return items.length;
  }

  clear(): void {
    this.#size = this.#written = this.#head = 0;
    this.#items = [];
    this.#ends = [];
    if (this.#buffer.length > USUAL_CAPACITY) this.#use(NO_BYTES);
  }

  /** Puts a record after the others, with room left for a newline, and gives where it ends. */
  #put(record: Appendable): number {
    const start = this.#size;
    if (typeof record === "string") {
      if (start + record.length * MOST_BYTES_PER_UTF16_UNIT >= this.#buffer.length)
        this.#reserve(start + Buffer.byteLength(record));
      return start + this.#buffer.write(record, start);
    }
    const bytes = record instanceof Uint8Array ? record : (record as Partial<Dataer> | undefined)?.data;
    if (bytes instanceof Uint8Array) {
      this.#reserve(start + bytes.length);
      this.#buffer.set(bytes, start);
      return start + bytes.length;
    }
    if (!writesItself(record))
      refuse(`A ${this.#kind} record`, "a string, a Uint8Array, or an object with one as data", record);
    for (;;) {
      const end = record.writeTo(this.#view, start);
      if (!Number.isInteger(end) || end < start)
        refuse("The result of a record's writeTo", "where it ends", end);
      if (end < this.#buffer.length) return end;
      // The record may know only that it needs more.
      this.#reserve(Math.max(end, 2 * this.#buffer.length));
    }
  }

  /** Makes room up to `end`, and for a newline. */
  #reserve(end: number): void {
    if (end < this.#buffer.length) return;
    const larger = Buffer.allocUnsafe(Math.max(end + 1, this.#leastCapacity, 2 * this.#size));
    this.#buffer.copy(larger, 0, 0, this.#size);
    this.#use(larger);
  }

  #use(buffer: Buffer<ArrayBuffer>): void {
    this.#buffer = buffer;
    this.#view = viewOf(buffer);
  }
}

function writesItself(record: unknown): record is SelfWriting {
  return typeof (record as Partial<SelfWriting> | undefined)?.writeTo === "function";
}

function viewOf(buffer: Buffer): DataView {
  return new DataView(buffer.buffer, buffer.byteOffset, buffer.length);
}
