// Records that share one entry of the database, in format 1: a CRC-32 of all that follows it, then
// each record behind its length. Both numbers have 32 bits, little-endian.
import { crc32 } from "node:zlib";

const WORD = 4;
/** Stands for a segment's key, checksum and place in the tree, so that many small ones count for what they take. */
const OVERHEAD = 32;
const NO_BYTES = Buffer.alloc(0);

/** What a record counts for against `maxBytes`. */
export function sizeOf(record: string | Buffer): number {
  return WORD + Buffer.byteLength(record);
}

/** How many of `count` records have no bit in `settled`. */
export function unsettledIn(count: number, settled: Buffer | undefined): number {
  let unsettled = count;
  for (const byte of settled ?? []) for (let bits = byte; bits > 0; bits >>= 1) unsettled -= bits & 1;
  return unsettled;
}

/** For bytes that may begin with a segment: where its checksum says that it ends, and how many records it has. */
export function measure(bytes: Buffer): { readonly size: number; readonly count: number } | undefined {
  let checksum = 0;
  for (let at = WORD, count = 1; at + WORD < bytes.length; count++) {
    const size = at + WORD + bytes.readUInt32LE(at);
    if (size > bytes.length) break;
    checksum = crc32(bytes.subarray(at, size), checksum);
    if (checksum === bytes.readUInt32LE()) return { size, count };
    at = size;
  }
  return undefined;
}

/** A segment that is being filled. */
export class Draft {
  readonly records: (string | Buffer)[] = [];
  /** What it counts for against `maxBytes`. */
  size = OVERHEAD;

  add(record: string | Buffer, size: number): void {
    this.records.push(record);
    this.size += size;
  }

  toBytes(): Buffer {
    const bytes = Buffer.allocUnsafe(WORD + this.size - OVERHEAD);
    let at = WORD;
    for (const record of this.records) {
      const length =
        typeof record === "string" ? bytes.write(record, at + WORD) : record.copy(bytes, at + WORD);
      at = bytes.writeUInt32LE(length, at) + length;
    }
    bytes.writeUInt32LE(crc32(bytes.subarray(WORD)));
    return bytes;
  }
}

/** A segment that has been read back. */
export class Segment {
  readonly id: number;
  readonly count: number;
  /** What it counts for against `maxBytes`. */
  readonly size: number;
  /** Let go once all is settled, since a full disk can put off the commit that forgets the segment. */
  bytes: Buffer;
  readonly intact: boolean;
  /** One bit for each record, lowest first: whether it has been acked or rejected. */
  readonly settled: Buffer;
  unsettled: number;
  /** What the ids of its records share, once one has been asked for. */
  digest: string | undefined;
  #index = 0;
  #at = WORD;

  constructor(id: number, count: number, bytes: Buffer, settled: Buffer | undefined) {
    this.id = id;
    this.count = count;
    this.size = bytes.length - WORD + OVERHEAD;
    this.bytes = bytes;
    this.intact = bytes.length > WORD && bytes.readUInt32LE() === crc32(bytes.subarray(WORD));
    this.settled = Buffer.alloc(Math.ceil(count / 8));
    settled?.copy(this.settled);
    this.unsettled = unsettledIn(count, this.settled);
  }

  /** The next record that is not settled. */
  next(): Entry | undefined {
    while (this.#index < this.count && this.unsettled > 0) {
      const index = this.#index++;
      const start = this.#at + WORD;
      if (this.intact) this.#at = start + this.bytes.readUInt32LE(this.#at);
      if (!this.#isSettled(index)) return { segment: this, index, start, end: this.#at, naks: 0 };
    }
    return undefined;
  }

  settle(index: number): void {
    this.settled[index >> 3] = (this.settled[index >> 3] ?? 0) | (1 << (index & 7));
    if (--this.unsettled === 0) this.bytes = NO_BYTES;
  }

  #isSettled(index: number): boolean {
    return (((this.settled[index >> 3] ?? 0) >> (index & 7)) & 1) === 1;
  }
}

/** Where one record is. */
export interface Entry {
  readonly segment: Segment;
  readonly index: number;
  readonly start: number;
  readonly end: number;
  naks: number;
}
