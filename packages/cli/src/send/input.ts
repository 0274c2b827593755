import { createReadStream, fstatSync, openSync } from "node:fs";
import type { Readable } from "node:stream";
import { getSystemErrorMap } from "node:util";
import { causeOf } from "@gopipes/core/author";

export interface Input {
  readonly stream: Readable;
  /** How much of a file has been read, from 0 to 1. A pipe or a terminal does not tell. */
  readonly progress: (() => number) | undefined;
}

const STANDARD_INPUT = 0;
const CHUNK_SIZE = { least: 16, most: 64 * 1024 };

export function openInput(path: string): Input {
  try {
    const fd = path === "-" ? STANDARD_INPUT : openSync(path, "r");
    const stats = fstatSync(fd);
    if (stats.isDirectory()) throw new Error("it is a folder");
    if (!stats.isFile() || stats.size === 0)
      return { stream: path === "-" ? process.stdin : createReadStream("", { fd }), progress: undefined };

    // Reading keeps within a hundredth of the file of the sending, and so can stand for it.
    const highWaterMark = Math.min(Math.max(Math.floor(stats.size / 200), CHUNK_SIZE.least), CHUNK_SIZE.most);
    const stream = createReadStream("", { fd, highWaterMark });
    return { stream, progress: () => Math.min((stream.bytesRead - stream.readableLength) / stats.size, 1) };
  } catch (cause) {
    const why = getSystemErrorMap().get((cause as NodeJS.ErrnoException).errno ?? 0)?.[1] ?? causeOf(cause);
    throw new Error(`cannot read ${path === "-" ? "standard input" : `"${path}"`}: ${why}`, { cause });
  }
}
