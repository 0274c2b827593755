// Taking over a caller's stream, Node or Web, and letting go of it.
import { Readable, Writable } from "node:stream";
import type { ReadableStream as NodeWebReadable } from "node:stream/web";
import { afterPatience, hasMethods, refuse } from "@gopipes/core/author";

/** A Node `Readable` or a Web `ReadableStream`. */
export type Source<T = unknown> = Readable | ReadableStream<T>;

/** A Node `Writable` or a Web `WritableStream`. */
export type Destination<T = never> = Writable | WritableStream<T>;

/** Longer than a subprocess is given to exit. */
const CLOSE_PATIENCE_MS = 2000;

export function checkSource<S extends Source>(name: string, stream: S): S {
  if (hasMethods(stream, "read", "on", "destroy") || hasMethods(stream, "getReader")) return stream;
  return refuse(name, "a Node Readable or a Web ReadableStream", stream);
}

export function checkDestination<D extends Destination>(name: string, stream: D): D {
  if (hasMethods(stream, "write", "on", "destroy") || hasMethods(stream, "getWriter")) return stream;
  return refuse(name, "a Node Writable or a Web WritableStream", stream);
}

/** Locks a Web stream. */
export function nodeReadable(stream: Source): Readable {
  if (!("getReader" in stream)) return stream;
  return Readable.fromWeb(stream as NodeWebReadable, { objectMode: true, highWaterMark: 1 });
}

/** Locks a Web stream. `Writable.fromWeb` will not do: on Node 20, a failed group of writes crashes it. */
export function nodeWritable(stream: Destination): Writable {
  if (!("getWriter" in stream)) return stream;
  const writer = (stream as WritableStream<unknown>).getWriter();
  const writable: Writable = new Writable({
    objectMode: true,
    write: (chunk, _, done) => void writer.write(chunk).then(() => done(), done),
    final: (done) => void writer.close().then(() => done(), done),
    destroy(error, done) {
      writer.abort(error).catch(() => {});
      done(error);
    },
  });
  writer.closed.catch((error: unknown) => writable.destroy(asError(error)));
  return writable;
}

/** Whether the stream is the process's own output, which others go on writing to. */
export function isStandardOutput(stream: Destination): boolean {
  const { fd } = stream as { readonly fd?: unknown };
  return (fd === 1 && stream === process.stdout) || (fd === 2 && stream === process.stderr);
}

/** Destroys a stream and waits for it to close, though not for good: some never say that they have. */
export async function discard(stream: Readable | Writable, error?: Error): Promise<void> {
  if (stream.closed) return;
  await new Promise<void>((resolve) => {
    const stopWaiting = afterPatience(resolve, CLOSE_PATIENCE_MS);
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
