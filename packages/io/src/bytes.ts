import { refuse } from "@gopipes/core/author";

export const NO_BYTES: Buffer = Buffer.alloc(0);

/** The size that Node's own streams read in. */
export const CHUNK_SIZE = 64 * 1024;

/** The same memory as a `Buffer`, or a string's UTF-8. */
export function asBuffer(name: string, bytes: unknown): Buffer {
  if (Buffer.isBuffer(bytes)) return bytes;
  if (typeof bytes === "string") return Buffer.from(bytes);
  if (bytes instanceof Uint8Array) return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return refuse(name, "a Uint8Array or a string", bytes);
}

/** Copies pieces into one buffer, in linear time and space however small they are. */
export class Gatherer {
  length = 0;
  #space = NO_BYTES;

  /** The memory in use, which is at most twice `length`. */
  get capacity(): number {
    return this.#space.length;
  }

  add(piece: Buffer): void {
    const length = this.length + piece.length;
    if (length > this.#space.length) {
      const space = Buffer.allocUnsafe(Math.max(length, 2 * this.length));
      this.#space.copy(space, 0, 0, this.length);
      this.#space = space;
    }
    this.#space.set(piece, this.length);
    this.length = length;
  }

  /** Gives away all that was added, and starts again. */
  take(): Buffer {
    const bytes = this.#space.subarray(0, this.length);
    this.#space = NO_BYTES;
    this.length = 0;
    return bytes;
  }
}
