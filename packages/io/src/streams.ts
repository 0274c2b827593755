// Taking over a caller's source, Node or Web, and letting go of a stream.
import { Readable, type Writable } from "node:stream";
import type { ReadableStream as NodeWebReadable } from "node:stream/web";
import { afterGrace, hasMethods, refuse } from "@gopipes/core/author";

/** A Node `Readable` or a Web `ReadableStream`. */
export type Source<T = unknown> = Readable | ReadableStream<T>;

/** How a stream's own methods report. */
export type Done = (error?: Error | null) => void;

/** Longer than a subprocess is given to exit. */
const LONGEST_CLOSE = 2000;
/** For a pipe whose clean-up is `discard`, which has a bound of its own. */
export const DISCARD_GRACE = LONGEST_CLOSE + 500;

export function checkSource<S extends Source>(name: string, stream: S): S {
  if (hasMethods(stream, "read", "on", "destroy") || hasMethods(stream, "getReader")) return stream;
  return refuse(name, "a Node Readable or a Web ReadableStream", stream);
}

/** Locks a Web stream. */
export function nodeReadable(stream: Source): Readable {
  if (!("getReader" in stream)) return stream;
  return Readable.fromWeb(stream as NodeWebReadable, { objectMode: true, highWaterMark: 1 });
}

/** Destroys a stream and waits for it to close, though not for good: some never say that they have. */
export async function discard(stream: Readable | Writable, error?: Error): Promise<void> {
  if (stream.closed) return;
  await new Promise<void>((resolve) => {
    const stopWaiting = afterGrace(resolve, LONGEST_CLOSE);
    stream.on("error", () => {});
    stream.once("close", () => {
      stopWaiting();
      resolve();
    });
    stream.destroy(error);
  });
}

/** Streams take a missing error for success, but anything can be thrown. */
export function asError(thrown: unknown): Error {
  return thrown instanceof Error ? thrown : new Error(`Stopped by ${String(thrown)}`, { cause: thrown });
}
