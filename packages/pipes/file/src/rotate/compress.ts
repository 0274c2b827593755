import { constants } from "node:fs";
import { type FileHandle, open, rename, rm, statfs, unlink } from "node:fs/promises";
import { dirname } from "node:path";
import { pipeline } from "node:stream/promises";
import { createGunzip, createGzip } from "node:zlib";
import { syncFolder } from "@gopipes/core/fs";
import { codeOf } from "../file-error.js";
import { compressedPath, unfinishedPath } from "./names.js";

const READ = constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK;
/** Each piece is a trip to another thread, and an abort waits for one. */
const PIECE = 256 * 1024;
/** The room that a copy leaves on the disk for the lines that are still coming, unless that is over half of it. */
const SPARE_ROOM = 64 * 2 ** 20;

/**
 * Replaces a rotated file with its gzip. The file goes only once a whole copy is on disk under its final name, so
 * whenever this is stopped, either the file is still there to be compressed again, or the work is done.
 */
export async function compress(path: string, signal: AbortSignal): Promise<void> {
  const unfinished = unfinishedPath(path);
  const source = await open(path, READ);
  try {
    const { size } = await source.stat();
    // An empty one is a name that a rotation had claimed when it was killed.
    if (size > 0) {
      // Someone who unpacks a file to read it may not have finished.
      if ((await inflatedSize(compressedPath(path), signal)) > size)
        throw new Error("its .gz has more in it");
      await writeCopy(source, unfinished, signal);
      await rename(unfinished, compressedPath(path));
      await syncFolder(dirname(path));
    }
    if ((await source.stat()).size !== size) throw new Error("another process is writing to it");
    await unlink(path);
  } catch (error) {
    await unlink(unfinished).catch(() => {});
    throw error;
  } finally {
    await source.close();
  }
}

async function writeCopy(source: FileHandle, path: string, signal: AbortSignal): Promise<void> {
  const { mode, uid, gid, atime, mtime, size } = await source.stat();
  await rm(path, { force: true });
  const copy = await open(path, "wx", 0o600);
  try {
    const piece = Math.min(Math.max(size, 1024), PIECE);
    const spare = Math.min((await roomAt(path)) / 2, SPARE_ROOM);
    const write = async (chunks: AsyncIterable<Buffer>): Promise<void> => {
      for await (const chunk of chunks) {
        if ((await roomAt(path)) - chunk.length < spare) throw new Error("its disk has too little room");
        await copy.writeFile(chunk);
      }
    };
    await pipeline(read(source, piece), createGzip({ chunkSize: piece }), write, { signal });
    // Not every user or file system may set these, and the lines matter more.
    await copy.chown(uid, gid).catch(() => {});
    await Promise.allSettled([copy.chmod(mode & 0o777), copy.utimes(atime, mtime)]);
    await copy.sync();
  } finally {
    await copy.close();
  }
}

/** How many bytes can be got from a gzip file, which may be missing or damaged. */
async function inflatedSize(path: string, signal: AbortSignal): Promise<number> {
  let file: FileHandle | undefined;
  let size = 0;
  try {
    file = await open(path, READ);
    const count = async (chunks: AsyncIterable<Buffer>): Promise<void> => {
      for await (const chunk of chunks) size += chunk.length;
    };
    await pipeline(read(file, PIECE), createGunzip({ chunkSize: PIECE }), count, { signal });
  } catch (error) {
    if (!["ENOENT", "Z_BUF_ERROR", "Z_DATA_ERROR"].includes(codeOf(error) ?? "")) throw error;
  } finally {
    await file?.close();
  }
  return size;
}

/** `Infinity` where the file system does not say. */
async function roomAt(path: string): Promise<number> {
  const stats = await statfs(path).catch(() => undefined);
  return stats?.blocks ? stats.bavail * stats.bsize : Infinity;
}

async function* read(file: FileHandle, piece: number): AsyncGenerator<Buffer> {
  for (;;) {
    const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(piece), 0, piece, null);
    if (bytesRead === 0) return;
    yield buffer.subarray(0, bytesRead);
  }
}
