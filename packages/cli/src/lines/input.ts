import { close, createReadStream, fstatSync, openSync, read, type Stats } from "node:fs";
import { Socket } from "node:net";
import type { Readable } from "node:stream";
import { isatty, ReadStream } from "node:tty";
import { getSystemErrorMap } from "node:util";
import { causeOf } from "@gopipes/core/author";

export interface Input {
  /** `-` is standard input. */
  readonly path: string;
  readonly stream: Readable;
  /** How much of a file has been read, from 0 to 1. A pipe or a terminal does not tell. */
  readonly progress: (() => number) | undefined;
}

type Use = "sent" | "decoded";
type OnRead = (error: Error | null, count: number, buffer: Buffer) => void;

const STANDARD_INPUT = 0;
const CHUNK_SIZE = { least: 16, most: 64 * 1024 };

/** `use` is what is done with the lines, for a message. */
export function openInput(path: string, use: Use): Input {
  try {
    const fd = path === "-" ? STANDARD_INPUT : openSync(path, "r");
    const stats = fstatSync(fd);
    if (stats.isDirectory()) throw new Error("it is a folder");
    if (stats.isFile() && stats.size > 0) return { path, ...readFile(fd, stats.size, use) };
    return { path, stream: path === "-" ? process.stdin : streamOf(fd, stats), progress: undefined };
  } catch (cause) {
    throw new Error(cannotRead(path, cause), { cause });
  }
}

export function cannotRead(path: string, cause: unknown): string {
  const why = getSystemErrorMap().get((cause as NodeJS.ErrnoException).errno ?? 0)?.[1] ?? causeOf(cause);
  return `cannot read ${path === "-" ? "standard input" : `"${path}"`}: ${why}`;
}

/** A file stream would wait for a quiet pipe or terminal in a thread, and the process cannot exit until that returns. */
function streamOf(fd: number, stats: Stats): Readable {
  if (stats.isFIFO()) return new Socket({ fd, readable: true, writable: false });
  return isatty(fd) ? new ReadStream(fd) : createReadStream("", { fd });
}

/** Fails if the file shrinks, as when logrotate truncates it. Its early end would pass for the true one. */
function readFile(fd: number, size: number, use: Use): Omit<Input, "path"> {
  const readChecked = (
    _fd: number,
    buffer: Buffer,
    at: number,
    length: number,
    _from: unknown,
    done: OnRead,
  ): void =>
    read(fd, buffer, at, length, null, (error, count) =>
      done(error ?? (stream.bytesRead < size ? shrinkage(fd, size, use) : null), count, buffer),
    );
  // Reading keeps within a hundredth of the file of the sending, and so can stand for it.
  const highWaterMark = Math.min(Math.max(Math.floor(size / 200), CHUNK_SIZE.least), CHUNK_SIZE.most);
  const stream = createReadStream("", { fd, highWaterMark, fs: { read: readChecked, close } });
  return { stream, progress: () => Math.min((stream.bytesRead - stream.readableLength) / size, 1) };
}

function shrinkage(fd: number, size: number, use: Use): Error | null {
  try {
    const now = fstatSync(fd).size;
    return now < size ? new Error(`it shrank from ${size} to ${now} bytes while it was being ${use}`) : null;
  } catch (error) {
    return error as Error;
  }
}
