import { finished, Readable } from "node:stream";
import { asBuffer, Gatherer, NO_BYTES } from "./bytes.js";
import { type BatchOptions, checkBatching, Deadline } from "./deadline.js";
import { conclude } from "./conclude.js";
import { asError, checkSource, discard, type Done, nodeReadable, type Source } from "./streams.js";

/** A `Readable` of `Buffer`s. It is in object mode, so that Node does not join them. */
export interface BatchReader extends Readable {
  /** Closes the source and ends the batches. Resolves with the bytes that had come but were in no batch yet. */
  finish(): Promise<Buffer>;
}

/**
 * Reads `source` in batches of `size` bytes, or fewer at its end or after `maxWait`. If the source
 * fails, the bytes before that are still given, and then the error.
 *
 * @example
 * for await (const batch of batchReader(process.stdin, 4096, { maxWait: 100 })) console.log(batch.length);
 */
export function batchReader(source: Source, size: number, options: BatchOptions = {}): BatchReader {
  checkSource("batchReader source", source);
  const timing = checkBatching("batchReader", size, options);
  return new Batches(nodeReadable(source), { least: size, most: size }, timing);
}

export class Batches extends Readable implements BatchReader {
  readonly #source: Readable;
  readonly #sizes: { readonly least: number; readonly most: number };
  readonly #deadline: Deadline;
  readonly #batch = new Gatherer();
  #rest = NO_BYTES;
  #outcome: { readonly error: Error | undefined } | undefined;
  #wanted = false;
  #over = false;

  constructor(source: Readable, sizes: { least: number; most: number }, timing: BatchOptions) {
    super({ objectMode: true, highWaterMark: 0 });
    this.#source = source.on("readable", () => this.#fill());
    this.#sizes = sizes;
    this.#deadline = new Deadline(timing, () => this.#fill());
    finished(source, { writable: false }, (error) => {
      this.#outcome = { error: error ?? undefined };
      this.#fill();
    });
  }

  async finish(): Promise<Buffer> {
    const left = [this.#batch.take(), this.#rest];
    this.#rest = NO_BYTES;
    if (!this.#over) {
      this.#stop();
      for (let reads = this.#source.readableLength; reads > 0 && this.#source.readableLength > 0; reads--)
        left.push(this.#nextChunk() ?? NO_BYTES);
      conclude(this, this.#outcome?.error);
    }
    await this.#closeSource();
    return Buffer.concat(left);
  }

  override _read(): void {
    this.#wanted = true;
    this.#fill();
  }

  override _destroy(error: Error | null, done: Done): void {
    this.#stop();
    void this.#closeSource().then(() => done(error));
  }

  #fill(): void {
    if (!this.#wanted || this.#over) return;
    const { least, most } = this.#sizes;
    const batch = this.#batch;
    while (batch.length < least) {
      const chunk = this.#rest.length > 0 ? this.#rest : this.#nextChunk();
      if (!chunk) break;
      const piece = chunk.subarray(0, most - batch.length);
      this.#rest = chunk.subarray(piece.length);
      if (batch.length === 0 && piece.length >= least) return this.#give(piece);
      batch.add(piece);
    }
    if (this.#over) return;
    if (batch.length > 0) {
      if (batch.length >= least || this.#outcome || this.#deadline.passed) this.#give(batch.take());
      else this.#deadline.start();
    } else if (this.#outcome) {
      this.#stop();
      conclude(this, this.#outcome.error);
    }
  }

  #nextChunk(): Buffer | undefined {
    const chunk: unknown = this.#source.read();
    try {
      return chunk === null ? undefined : asBuffer("A chunk to batch", chunk);
    } catch (error) {
      return void this.destroy(asError(error));
    }
  }

  #give(batch: Buffer): void {
    this.#wanted = false;
    this.#deadline.cancel();
    this.push(batch);
  }

  #stop(): void {
    this.#over = true;
    this.#deadline.cancel();
  }

  async #closeSource(): Promise<void> {
    if (!this.#source.readableEnded) await discard(this.#source);
  }
}
