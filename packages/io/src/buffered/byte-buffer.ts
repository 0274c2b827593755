import { Fifo } from "@gopipes/core/author";

/**
 * Where a byte pipe keeps its bytes, first in and first out. The pipe makes one call at a time, and
 * waits for a promise if it gets one. A throw or a rejection fails both ends.
 */
export interface ByteBuffer {
  write(chunk: Buffer): void | Promise<void>;
  /** Removes and returns the oldest bytes: at least one. It is called only when there are some. */
  read(): Buffer | Promise<Buffer>;
  /** Lets go of what is left. It is called once, however the pipe ends. */
  close?(): void | Promise<void>;
}

export function memoryBuffer(): ByteBuffer {
  const chunks = new Fifo<Buffer>();
  return {
    write: (chunk) => chunks.push(chunk),
    read: () => chunks.shift(),
    close() {
      while (chunks.length > 0) chunks.shift();
    },
  };
}
