import { type Readable, Writable } from "node:stream";

/** The chunks that a stream gives, as text, and then its error if it fails. */
export async function drained(stream: Readable) {
  const seen: unknown[] = [];
  try {
    for await (const chunk of stream) seen.push(String(chunk));
  } catch (error) {
    seen.push(error);
  }
  return seen;
}

/** A destination whose writes complete only on `release()`, or on the next turn if it is not `gated`. */
export class Recorder extends Writable {
  readonly chunks: Buffer[] = [];
  #waiting: ((error?: Error) => void) | undefined;

  constructor(public gated = false) {
    super();
  }

  get texts() {
    return this.chunks.map(String);
  }

  release(error?: Error) {
    const done = this.#waiting;
    this.#waiting = undefined;
    done?.(error);
  }

  override _write(chunk: Buffer, _, done: (error?: Error) => void) {
    this.chunks.push(chunk);
    this.#waiting = done;
    if (!this.gated) setImmediate(() => this.release());
  }
}

export const written = (stream: Writable, chunk: string) =>
  new Promise<unknown>((resolve) => stream.write(chunk, resolve));

export const closed = (stream: Readable | Writable) =>
  new Promise<unknown>((resolve) => (stream.closed ? resolve(undefined) : stream.once("close", resolve)));
