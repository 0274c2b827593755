// What lies between the two ends of a byte pipe.
//
// Invariants:
// - Bytes leave in order: those in `buffer`, then `pending`. A write passes the buffer by only when
//   that is empty.
// - At most one call to `buffer` is under way, and `length` counts only those that have finished.
// - `#pump` is never re-entered: what an end does meanwhile is seen by its next step.
import { isThenable } from "@gopipes/core/author";
import { NO_BYTES } from "../bytes.js";
import { asError, type Done } from "../streams.js";
import type { ByteBuffer } from "./byte-buffer.js";

export interface Limits {
  readonly capacity: number;
  readonly draining: boolean;
}

export interface Outflow {
  /** Says whether the reader wants more. */
  push(chunk: Buffer): boolean;
  conclude(error: Error | undefined): void;
  /** The buffer has failed. */
  fail(error: Error): void;
}

export class Reservoir {
  length = 0;
  readonly #buffer: ByteBuffer;
  readonly #limits: Limits;
  readonly #outflow: Outflow;
  #initial: Buffer;
  #pending = NO_BYTES;
  #done: Done | undefined;
  #wanted = false;
  #overfilled = false;
  #ending: { readonly error: Error | undefined } | undefined;
  #over = false;
  #pumping = false;
  #call: Promise<void> | undefined;

  constructor(buffer: ByteBuffer, limits: Limits, initial: Buffer, outflow: Outflow) {
    this.#buffer = buffer;
    this.#limits = limits;
    this.#outflow = outflow;
    this.#initial = initial;
    this.#grow(initial.length);
  }

  /** Whether a write of `size` bytes would be taken whole. */
  takes(size: number): boolean {
    const { capacity, draining } = this.#limits;
    return draining ? !this.#overfilled : this.length + size <= capacity;
  }

  /** The quick way: gives `chunk` straight to a reader that waits, if there is one. No write may be under way. */
  handOver(chunk: Buffer): boolean {
    if (!this.#wanted || this.#pumping || this.#over || this.#call || this.length > 0) return false;
    this.#push(chunk);
    // The reader may have written meanwhile.
    if (this.length > 0 || this.#done) this.#pump();
    return true;
  }

  write(chunk: Buffer, done: Done): void {
    this.#pending = chunk;
    this.#done = done;
    this.#pump();
  }

  demand(): void {
    this.#wanted = true;
    this.#pump();
  }

  /** The writer is finished. A write that still waits for room fails. */
  end(error: Error | undefined): void {
    this.#ending ??= { error };
    const done = this.#done;
    const untaken = this.#pending.length > 0;
    this.#done = undefined;
    this.#pending = NO_BYTES;
    done?.(untaken ? error : undefined);
    this.#pump();
  }

  /** The reader is finished. */
  async close(): Promise<void> {
    this.#over = true;
    await this.#call;
    this.length = 0;
    await this.#buffer.close?.();
  }

  #pump(): void {
    if (this.#pumping) return;
    this.#pumping = true;
    try {
      while (!this.#over && !this.#call && this.#step());
    } finally {
      this.#pumping = false;
    }
  }

  #step(): boolean {
    if (this.#wanted && this.length > 0) this.#release();
    else if (this.#pending.length > 0) return this.#admit();
    else if (this.#done && !this.#overfilled) {
      const done = this.#done;
      this.#done = undefined;
      done();
    } else if (this.#ending && this.length === 0) {
      this.#over = true;
      this.#outflow.conclude(this.#ending.error);
    } else return false;
    return true;
  }

  #admit(): boolean {
    const pending = this.#pending;
    if (this.#wanted) {
      this.#pending = NO_BYTES;
      this.#push(pending);
      return true;
    }
    const room = this.#limits.draining && !this.#overfilled ? Infinity : this.#limits.capacity - this.length;
    if (this.#overfilled || room <= 0) return false;
    const piece = pending.length <= room ? pending : pending.subarray(0, room);
    this.#use(
      () => this.#buffer.write(piece),
      () => {
        this.#pending = piece === pending ? NO_BYTES : this.#pending.subarray(room);
        this.#grow(piece.length);
      },
    );
    return true;
  }

  #grow(size: number): void {
    this.length += size;
    this.#overfilled = this.#limits.draining && this.length >= this.#limits.capacity;
  }

  #release(): void {
    const initial = this.#initial;
    this.#initial = NO_BYTES;
    this.#use(
      () => (initial.length > 0 ? initial : this.#buffer.read()),
      (chunk) => {
        if (!(chunk?.length > 0))
          return this.#fail(
            new Error(`A byte pipe's buffer gave nothing back, but holds ${this.length} bytes`),
          );
        this.length -= chunk.length;
        if (this.length === 0) this.#overfilled = false;
        this.#push(chunk);
      },
    );
  }

  #push(chunk: Buffer): void {
    // The reader may ask again from inside `push`.
    this.#wanted = false;
    if (this.#outflow.push(chunk)) this.#wanted = true;
  }

  /** Calls the buffer, and then `next` with the result: at once, unless that is a promise. */
  #use<R>(call: () => R | Promise<R>, next: (result: R) => void): void {
    let result: R | Promise<R>;
    try {
      result = call();
    } catch (error) {
      return this.#fail(error);
    }
    if (!isThenable(result)) return next(result);
    this.#call = Promise.resolve(result).then(
      (value) => {
        if (!this.#over) next(value);
        this.#call = undefined;
        this.#pump();
      },
      (error: unknown) => this.#fail(error),
    );
  }

  #fail(error: unknown): void {
    this.#over = true;
    this.#outflow.fail(asError(error));
  }
}
