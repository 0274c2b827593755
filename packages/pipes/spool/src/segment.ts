// Records that share one entry of the database, in format 1: a CRC-32 of all that follows it, then
// each record behind its length. Both numbers have 32 bits, little-endian.
import { crc32 } from "node:zlib";

const WORD = 4;
/** Stands for a segment's key, checksum and place in the tree, so that many small ones count for what they take. */
const OVERHEAD = 32;

/** What a record counts for against `maxBytes`. */
export function sizeOf(record: string | Buffer): number {
  return WORD + Buffer.byteLength(record);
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
  readonly bytes: Buffer;
  readonly intact: boolean;
  /** One bit for each record, lowest first: whether it has been acked or rejected. */
  readonly settled: Buffer;
  unsettled = 0;
  /** What the ids of its records share, once one has been asked for. */
  digest: string | undefined;
  #index = 0;
  #at = WORD;

  constructor(id: number, count: number, bytes: Buffer, settled: Buffer | undefined) {
    this.id = id;
    this.count = count;
    this.bytes = bytes;
    this.intact = bytes.length > WORD && bytes.readUInt32LE() === crc32(bytes.subarray(WORD));
    this.settled = Buffer.alloc(Math.ceil(count / 8));
    settled?.copy(this.settled);
    for (let index = 0; index < count; index++) if (!this.#isSettled(index)) this.unsettled++;
  }

  get size(): number {
    return this.bytes.length - WORD + OVERHEAD;
  }

  /** The next record that is not settled. */
  next(): Entry | undefined {
    while (this.#index < this.count) {
      const index = this.#index++;
      const start = this.#at + WORD;
      if (this.intact) this.#at = start + this.bytes.readUInt32LE(this.#at);
      if (!this.#isSettled(index)) return { segment: this, index, start, end: this.#at, naks: 0 };
    }
    return undefined;
  }

  settle(index: number): void {
    this.settled[index >> 3] = (this.settled[index >> 3] ?? 0) | (1 << (index & 7));
    this.unsettled--;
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
