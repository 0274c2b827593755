// Many records in one buffer, which goes to another thread with no copy and no object for each. A record is its
// size, in 32 bits, and then its bytes.

const HEADER = 4;
const USUAL_CAPACITY = 512 * 1024;

export class RecordWriter {
  /** `begin` can replace these two. */
  buffer: Buffer = Buffer.allocUnsafeSlow(0);
  view: DataView = new DataView(this.buffer.buffer);
  #size = 0;

  get size(): number {
    return this.#size;
  }

  /** Makes room for a record of up to `most` bytes, and says where in `buffer` to put it. */
  begin(most: number): number {
    const start = this.#size + HEADER;
    if (start + most > this.buffer.length) this.#resize(2 * (start + most));
    return start;
  }

  /** Says where the record that was begun ends. */
  end(end: number): void {
    this.view.setUint32(this.#size, end - this.#size - HEADER, true);
    this.#size = end;
  }

  /** Gives the records, and starts afresh. */
  take(): ArrayBuffer {
    const records = this.buffer.buffer.slice(0, this.#size) as ArrayBuffer;
    this.#size = 0;
    if (this.buffer.length > 2 * USUAL_CAPACITY) this.#resize(USUAL_CAPACITY);
    return records;
  }

  #resize(capacity: number): void {
    const resized = Buffer.allocUnsafeSlow(capacity);
    this.buffer.copy(resized, 0, 0, this.#size);
    this.buffer = resized;
    this.view = new DataView(resized.buffer);
  }
}

export class RecordReader {
  readonly records: ArrayBuffer;
  readonly view: DataView;
  /** Where the current record is. */
  start = 0;
  end = 0;

  constructor(records: ArrayBuffer) {
    this.records = records;
    this.view = new DataView(records);
  }

  get isAtEnd(): boolean {
    return this.end === this.view.byteLength;
  }

  next(): this {
    this.start = this.end + HEADER;
    this.end = this.start + this.view.getUint32(this.end, true);
    return this;
  }
}
