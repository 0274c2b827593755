// Reading a file whole, and later removing that file and no other.
import { type BigIntStats, constants, linkSync, renameSync, statSync, unlinkSync } from "node:fs";
import { open } from "node:fs/promises";
import { dirname, join } from "node:path";
import { dotFileName } from "../dot-file.js";
import { codeOf, fileError } from "../file-error.js";
import { contentVersion, version } from "./version.js";

export interface Snapshot {
  readonly data: Buffer;
  readonly stats: BigIntStats;
}

/** Opening a FIFO would otherwise wait for its writer. */
const READ_WITHOUT_BLOCKING = constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOCTTY;

/** Rejects with the code `EFBIG` for a file of more than `maxSize` bytes. */
export async function readSnapshot(path: string, maxSize: number, signal: AbortSignal): Promise<Snapshot> {
  const checkSize = (size: number): void => {
    if (size <= maxSize) return;
    throw Object.assign(new RangeError(`it has ${size} bytes, and maxSize is ${maxSize}`), { code: "EFBIG" });
  };
  const file = await open(path, READ_WITHOUT_BLOCKING);
  try {
    const stats = await file.stat({ bigint: true });
    if (!stats.isFile()) throw new Error("it is not a regular file");
    checkSize(Number(stats.size));
    const data = await file.readFile({ signal });
    // A file that the kernel makes up as it is read claims to be empty.
    checkSize(data.length);
    if (contentVersion(await file.stat({ bigint: true })) !== contentVersion(stats))
      throw new Error("it changed while it was being read");
    return { data, stats };
  } finally {
    await file.close();
  }
}

/**
 * No system call deletes on a condition, and a newer file could take the name between a look and an
 * unlink. So the file is moved aside, where nothing can replace it, and looked at again there.
 */
export function removeIfUnchanged(path: string, read: BigIntStats): void {
  const aside = join(dirname(path), dotFileName("removing"));
  try {
    if (version(statSync(path, { bigint: true })) !== version(read)) return;
    renameSync(path, aside);
  } catch (error) {
    if (codeOf(error) === "ENOENT") return;
    throw fileError(`remove "${path}"`, error);
  }
  try {
    // A link, unlike a rename, cannot overwrite a file that is newer still.
    if (contentVersion(statSync(aside, { bigint: true })) !== contentVersion(read)) linkSync(aside, path);
    unlinkSync(aside);
  } catch (error) {
    throw fileError(`remove "${path}"`, error, `it is now "${aside}"`);
  }
}
