import { addAbortSignal, Readable, Writable } from "node:stream";
import {
  checkBoolean,
  checkInteger,
  checkObject,
  checkSignal,
  hasMethods,
  refuse,
} from "@gopipes/core/author";
import { asBuffer, CHUNK_SIZE, NO_BYTES } from "../bytes.js";
import { conclude } from "../conclude.js";
import { asError, type Done } from "../streams.js";
import { type ByteBuffer, memoryBuffer } from "./byte-buffer.js";
import { type Limits, Reservoir } from "./reservoir.js";

export interface BytePipeOptions {
  /** The bytes that may wait for the reader. The default is 64 KiB, or `Infinity` if `buffer` is given. */
  readonly capacity?: number | undefined;
  /** Whether to take the whole of the write that fills the pipe, and then no more until it is empty. */
  readonly draining?: boolean | undefined;
  /** What is read first. It counts against the capacity, and may exceed it. */
  readonly initial?: Uint8Array | string | undefined;
  /** Where the bytes wait. The default is memory. */
  readonly buffer?: ByteBuffer | undefined;
  /** Aborting it destroys both ends. */
  readonly signal?: AbortSignal | undefined;
}

export interface BytePipe {
  /** `destroy(error?)` discards what is buffered, and fails the writer with `error`, or with `EPIPE`. */
  readonly reader: Readable;
  /** After `end()` or `destroy(error)`, the reader gets the buffered bytes, and then the end or the error. */
  readonly writer: ByteWriter;
}

export interface ByteWriter extends Writable {
  /** The bytes that the pipe has taken, and not yet given to the reader. */
  readonly buffered: number;
  /** Writes `chunk` if the pipe can take all of it now, and says whether it did. `write` would queue it. */
  tryWrite(chunk: Uint8Array | string): boolean;
}

/**
 * Two streams with a buffer between them. As in a `PassThrough`, chunks are not copied, so do not
 * change one that has been written.
 *
 * @example
 * const { reader, writer } = bytePipe({ capacity: Infinity });
 * writer.end("abc");
 * reader.pipe(process.stdout);
 */
export function bytePipe(options: BytePipeOptions = {}): BytePipe {
  return checkedBytePipe("bytePipe", options);
}

/** `name` is the caller's, for errors. */
export function checkedBytePipe(name: string, options: BytePipeOptions): BytePipe {
  const { buffer, draining = false, initial = NO_BYTES, signal } = checkObject(`${name} options`, options);
  const { capacity = buffer ? Infinity : CHUNK_SIZE } = options;
  checkInteger(`${name} capacity`, capacity, { min: draining ? 1 : 0, infinite: true });
  checkBoolean(`${name} draining`, draining);
  if (signal !== undefined) checkSignal(`${name} signal`, signal);
  if (buffer !== undefined && !hasMethods(buffer, "write", "read"))
    refuse(`${name} buffer`, "a ByteBuffer, such as spillBuffer()", buffer);

  const limits = { capacity, draining };
  const reader = new Reader(buffer ?? memoryBuffer(), limits, asBuffer(`${name} initial`, initial));
  if (signal) addAbortSignal(signal, reader);
  return { reader, writer: reader.writer };
}

class Reader extends Readable {
  readonly writer: Writer;
  readonly #reservoir: Reservoir;

  constructor(buffer: ByteBuffer, limits: Limits, initial: Buffer) {
    // Node's own read-ahead would add to the capacity.
    super({ highWaterMark: 0 });
    this.#reservoir = new Reservoir(buffer, limits, initial, {
      push: (chunk) => this.push(chunk),
      conclude: (error) => conclude(this, error),
      fail: (error) => this.destroy(error),
    });
    this.writer = new Writer(this.#reservoir);
    // An error at one end is an error at both, and nobody need listen twice.
    for (const end of [this, this.writer]) end.on("error", () => {});
  }

  override _read(): void {
    this.#reservoir.demand();
  }

  override _destroy(error: Error | null, done: Done): void {
    if (!this.readableEnded) this.writer.destroy(error ?? closedPipe("reader"));
    this.#reservoir.close().then(
      () => done(error),
      (failure: unknown) => done(error ?? asError(failure)),
    );
  }
}

class Writer extends Writable implements ByteWriter {
  readonly #reservoir: Reservoir;

  constructor(reservoir: Reservoir) {
    // So that any write that has to wait is followed by `drain`.
    super({ highWaterMark: 1 });
    this.#reservoir = reservoir;
  }

  get buffered(): number {
    return this.#reservoir.length;
  }

  /** A write that a waiting reader takes at once needs none of the queueing in `Writable`. */
  override write(chunk: unknown, encoding?: BufferEncoding | Done, done?: Done): boolean {
    const plain = encoding === undefined && done === undefined && chunk instanceof Buffer && chunk.length > 0;
    const idle =
      this.writableLength === 0 && this.writableCorked === 0 && !this.writableEnded && !this.destroyed;
    if (plain && idle && this.#reservoir.handOver(chunk)) return true;
    return super.write(chunk, encoding as BufferEncoding, done);
  }

  tryWrite(chunk: Uint8Array | string): boolean {
    const bytes = asBuffer("tryWrite chunk", chunk);
    if (!this.writable) throw this.errored ?? closedPipe("writer");
    if (this.writableLength > 0 || !this.#reservoir.takes(bytes.length)) return false;
    this.write(bytes);
    return true;
  }

  override _write(chunk: Buffer, _: BufferEncoding, done: Done): void {
    this.#reservoir.write(chunk, done);
  }

  override _final(done: Done): void {
    this.#reservoir.end(undefined);
    done();
  }

  override _destroy(error: Error | null, done: Done): void {
    // Without `end()`, the reader must not take what it has for the whole.
    if (!this.writableFinished) this.#reservoir.end(error ?? closedPipe("writer"));
    done(error);
  }
}

function closedPipe(end: "reader" | "writer"): Error {
  return Object.assign(new Error(`The byte pipe's ${end} has been closed`), { code: "EPIPE" });
}
