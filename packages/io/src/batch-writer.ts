import { Writable } from "node:stream";
import { Gatherer, NO_BYTES } from "./bytes.js";
import { type BatchOptions, checkBatching, Deadline } from "./deadline.js";
import type { Done } from "./streams.js";
import { checkDestination, type Destination, type DestinationOptions, Target } from "./target.js";

export interface BatchWriterOptions extends BatchOptions, DestinationOptions {}

export interface BatchWriter extends Writable {
  /** Resolves when the destination has taken all that was written before. Rejects if the writer has failed. */
  flush(): Promise<void>;
}

/** Goes through the queue of writes, so that a flush keeps its place among them. */
const FLUSH = Buffer.alloc(0);

/**
 * Writes to `destination` in batches of `size` bytes, or fewer after `maxWait`, `flush()` or `end()`.
 * The first error is final: every later write and flush gets the same one.
 *
 * @example
 * const writer = batchWriter(socket, 1400, { maxWait: 20 });
 * writer.write("ping\n");
 */
export function batchWriter(
  destination: Destination<Buffer>,
  size: number,
  options: BatchWriterOptions = {},
): BatchWriter {
  checkBatching("batchWriter", size, options);
  checkDestination("batchWriter", destination, options);
  return new Batching(destination, size, options);
}

class Batching extends Writable implements BatchWriter {
  readonly #target: Target;
  readonly #size: number;
  readonly #deadline: Deadline;
  readonly #batch = new Gatherer();

  constructor(destination: Destination<Buffer>, size: number, options: BatchWriterOptions) {
    super();
    this.#size = size;
    this.#deadline = new Deadline(options, () => this.writable && this.write(FLUSH));
    this.#target = new Target(destination, options, (error) => this.destroy(error));
  }

  flush(): Promise<void> {
    return new Promise((resolve, reject) => {
      const done: Done = (error) => (error ? reject(error) : resolve());
      if (this.writableFinished) resolve();
      else if (this.writableEnded && !this.destroyed) this.once("close", () => done(this.errored));
      else this.write(FLUSH, done);
    });
  }

  /** Node would tell a late writer only that the stream is destroyed, and not why. */
  override write(chunk: unknown, encoding?: BufferEncoding | Done, done?: Done): boolean {
    if (!this.errored) return super.write(chunk, encoding as BufferEncoding, done);
    const callback = typeof encoding === "function" ? encoding : done;
    if (callback) process.nextTick(callback, this.errored);
    return false;
  }

  override _write(chunk: Buffer, _: BufferEncoding, done: Done): void {
    if (chunk === FLUSH) return this.#send(NO_BYTES, done);
    const room = this.#size - this.#batch.length;
    this.#batch.add(chunk.subarray(0, room));
    if (chunk.length >= room) return this.#send(chunk.subarray(room), done);
    if (chunk.length > 0) this.#deadline.start();
    done();
  }

  override _final(done: Done): void {
    this.#send(NO_BYTES, (error) => (error ? done(error) : void this.#target.end().then(() => done(), done)));
  }

  override _destroy(error: Error | null, done: Done): void {
    this.#deadline.cancel();
    void this.#target.release(error ?? undefined).then(() => done(error));
  }

  /** Sends the batch, and then goes on with `rest`. */
  #send(rest: Buffer, done: Done): void {
    this.#deadline.cancel();
    if (this.#batch.length === 0) return done();
    this.#target.write(this.#batch.take(), (error) => {
      if (error || this.destroyed) done(error ?? this.errored);
      else this._write(rest, "binary", done);
    });
  }
}
