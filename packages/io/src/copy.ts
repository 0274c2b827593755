import { finished, type Readable } from "node:stream";
import { checkFunction, checkInteger, checkObject } from "@gopipes/core/author";
import { Batches } from "./batch-reader.js";
import { type BytePipe, type BytePipeOptions, checkedBytePipe } from "./buffered/byte-pipe.js";
import { asBuffer, CHUNK_SIZE } from "./bytes.js";
import { asError, checkSource, discard, nodeReadable, type Source } from "./streams.js";
import { checkDestination, type Destination, type DestinationOptions, Target } from "./target.js";

export interface CopyOptions extends DestinationOptions, Pick<BytePipeOptions, "buffer" | "signal"> {
  /** How many buffers to read ahead. The default is 16, or `Infinity` if `buffer` is given. */
  readonly buffers?: number | undefined;
  /** The most bytes in one write. The default is 64 KiB. */
  readonly bufferSize?: number | undefined;
  /** The fewest bytes in a write other than the last. The default is 1. */
  readonly minRead?: number | undefined;
  /** Called after each write has completed. If it throws, the copy fails. */
  readonly onProgress?: ((progress: CopyProgress) => void) | undefined;
}

/** Bytes so far. */
export interface CopyProgress {
  readonly read: number;
  readonly written: number;
}

/**
 * Starts to read `source` into a byte pipe, and returns the pipe's reader. If the source fails, the
 * bytes before that are read first. Destroying the reader destroys the source.
 */
export function readAhead(source: Source, options: BytePipeOptions = {}): Readable {
  checkSource("readAhead source", source);
  const pipe = checkedBytePipe("readAhead", options);
  fill(pipe, nodeReadable(source), () => {});
  return pipe.reader;
}

/**
 * Copies `source` to `destination`, and goes on reading while a write is under way. Resolves with the
 * number of bytes, once the destination has finished. If the source fails, what was read is written
 * first. Whatever fails, both streams are destroyed.
 */
export async function copy(
  source: Source,
  destination: Destination<Buffer>,
  options: CopyOptions = {},
): Promise<number> {
  const { buffer, signal, onProgress = () => {} } = checkObject("copy options", options);
  const { buffers = buffer ? Infinity : 16, bufferSize = CHUNK_SIZE, minRead = 1 } = options;
  checkSource("copy source", source);
  checkDestination("copy", destination, options);
  checkInteger("copy buffers", buffers, { min: 1, infinite: true });
  checkInteger("copy bufferSize", bufferSize, { min: 1 });
  checkInteger("copy minRead", minRead, { min: 1, max: bufferSize });
  checkFunction("copy onProgress", onProgress);
  const pipe = checkedBytePipe("copy", { capacity: buffers * bufferSize, buffer, signal });

  let read = 0;
  let written = 0;
  const from = nodeReadable(source);
  fill(pipe, from, (size) => (read += size));
  const pieces = new Batches(pipe.reader, { least: minRead, most: bufferSize }, {}).on("error", () => {});
  // A write that never completes must not hide a failure, or an abort.
  let interrupt: (error: unknown) => void = () => {};
  const stop = (error: Error): void => {
    pieces.destroy(error);
    interrupt(error);
  };
  const unlessStopped = (
    start: (resolve: () => void, reject: (error: unknown) => void) => void,
  ): Promise<void> => new Promise((resolve, reject) => start(resolve, (interrupt = reject)));
  const target = new Target(destination, options, stop);
  const abort = (): void => stop(asError(signal?.reason));
  signal?.addEventListener("abort", abort);
  try {
    signal?.throwIfAborted();
    for await (const piece of pieces as AsyncIterable<Buffer>) {
      await unlessStopped((resolve, reject) =>
        target.write(piece, (error) => (error ? reject(error) : resolve())),
      );
      onProgress({ read, written: (written += piece.length) });
    }
    await unlessStopped((resolve, reject) => void target.end().then(resolve, reject));
    await target.release();
    return written;
  } catch (error) {
    await Promise.all([target.release(asError(error)), discard(pieces), discard(from)]);
    throw error;
  } finally {
    signal?.removeEventListener("abort", abort);
  }
}

/** `pipeline` will not do: on a failure, it drops what the source has buffered, and the write that waits. */
function fill({ reader, writer }: BytePipe, source: Readable, onRead: (size: number) => void): void {
  let outcome: { readonly error: Error | null | undefined } | undefined;
  const move = (): void => {
    while (writer.writable && writer.writableLength === 0) {
      const chunk: unknown = source.read();
      if (chunk === null) {
        if (outcome?.error) writer.destroy(outcome.error);
        else if (outcome) writer.end();
        return;
      }
      try {
        const bytes = asBuffer("A chunk to copy", chunk);
        onRead(bytes.length);
        writer.write(bytes);
      } catch (error) {
        writer.destroy(asError(error));
      }
    }
  };
  source.on("readable", move);
  writer.on("drain", move);
  finished(source, { writable: false }, (error) => {
    outcome = { error };
    move();
  });
  reader.once("close", () => source.readableEnded || source.destroy());
}
