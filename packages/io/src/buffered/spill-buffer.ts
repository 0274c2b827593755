// The bytes lie in three places, oldest first: `head` in memory, the files, and `tail`, which gathers
// small writes into one for the disk.
import { randomUUID } from "node:crypto";
import { type FileHandle, open, unlink } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { checkInteger, checkObject, checkText, Fifo } from "@gopipes/core/author";
import { CHUNK_SIZE, Gatherer } from "../bytes.js";
import type { ByteBuffer } from "./byte-buffer.js";

export interface SpillOptions {
  /** The bytes to keep in memory before any go to disk. The default is 8 MiB. */
  readonly memory?: number | undefined;
  /** The default is the system's temporary folder, which on some systems is itself in memory. */
  readonly dir?: string | undefined;
}

interface Segment {
  readonly file: FileHandle;
  written: number;
  read: number;
}

/** A file is given back only when all of it has been read, so a long backlog is spread over many. */
const SEGMENT_SIZE = 256 * 2 ** 20;
const READ_SIZE = 4 * CHUNK_SIZE;

/**
 * A buffer for one byte pipe, which goes on in temporary files when its memory is full. Each file is
 * unlinked as soon as it is open, so not even a crash leaves its bytes behind.
 */
export function spillBuffer(options: SpillOptions = {}): ByteBuffer {
  const { memory = 8 * 2 ** 20, dir = tmpdir() } = checkObject("spillBuffer options", options);
  return new SpillBuffer(
    checkInteger("spillBuffer memory", memory, { min: 0 }),
    checkText("spillBuffer dir", dir),
  );
}

class SpillBuffer implements ByteBuffer {
  readonly #dir: string;
  readonly #head = new Fifo<Buffer>();
  readonly #segments: Segment[] = [];
  readonly #tail = new Gatherer();
  #room: number;

  constructor(memory: number, dir: string) {
    this.#room = memory;
    this.#dir = dir;
  }

  write(chunk: Buffer): void | Promise<void> {
    if (this.#tail.length === 0) {
      if (this.#segments.length === 0 && chunk.length <= this.#room) {
        this.#room -= chunk.length;
        return this.#head.push(chunk);
      }
      if (chunk.length >= CHUNK_SIZE) return this.#spill(chunk);
    }
    this.#tail.add(chunk);
    if (this.#tail.length >= CHUNK_SIZE) return this.#spill(this.#tail.take());
  }

  read(): Buffer | Promise<Buffer> {
    if (this.#head.length > 0) {
      this.#room += this.#head.peek().length;
      return this.#head.shift();
    }
    const [oldest] = this.#segments;
    return oldest ? this.#recall(oldest) : this.#tail.take();
  }

  async close(): Promise<void> {
    while (this.#head.length > 0) this.#head.shift();
    await Promise.all(this.#segments.splice(0).map(({ file }) => file.close()));
  }

  async #spill(bytes: Buffer): Promise<void> {
    const newest = this.#segments.at(-1);
    const segment = newest && newest.written < SEGMENT_SIZE ? newest : await this.#addSegment();
    for (let at = 0; at < bytes.length;) {
      const { bytesWritten } = await segment.file.write(bytes, at, bytes.length - at, segment.written);
      at += bytesWritten;
      segment.written += bytesWritten;
    }
  }

  async #addSegment(): Promise<Segment> {
    const path = join(this.#dir, `gopipes-spill-${randomUUID()}`);
    const segment = { file: await open(path, "wx+", 0o600), written: 0, read: 0 };
    this.#segments.push(segment);
    await unlink(path);
    return segment;
  }

  async #recall(segment: Segment): Promise<Buffer> {
    const space = Buffer.allocUnsafe(Math.min(READ_SIZE, segment.written - segment.read));
    const { bytesRead } = await segment.file.read(space, 0, space.length, segment.read);
    segment.read += bytesRead;
    if (segment.read === segment.written) await this.#segments.shift()?.file.close();
    return space.subarray(0, bytesRead);
  }
}
