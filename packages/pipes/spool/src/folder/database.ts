// Opening an LMDB database on a disk that may be full.
import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { isDiskFull } from "@gopipes/core/author";
import { open, type RootDatabase } from "lmdb";

export type Database = RootDatabase<Buffer, Buffer>;

/** The size of LMDB's lock file, in whole blocks. */
const LOCK_BYTES = 12 * 1024;
/** LMDB begins a database with two pages, of 4 KiB on most machines and of 32 KiB at most. */
const FIRST_PAGES = { least: 8 * 1024, most: 64 * 1024 };

export function openDatabase(path: string): Database {
  fillLockFile(`${path}-lock`);
  if (!fs.existsSync(path)) withDraft(path, FIRST_PAGES.most, () => {});
  return open({
    path,
    noSubdir: true,
    encoding: "binary",
    keyEncoding: "binary",
    // By default, a write resolves before it is on disk.
    overlappingSync: false,
    // Its batches have a promise of their own, whose rejection nobody could handle.
    eventTurnBatching: false,
  });
}

/** Whether the disk filled while LMDB was making the file. */
export function isHalfMade(path: string): boolean {
  return (fs.statSync(path, { throwIfNoEntry: false })?.size ?? Infinity) < FIRST_PAGES.least;
}

/**
 * LMDB would make this file with no blocks, and write to it through a map: on a full disk, that is SIGBUS. It
 * is linked into place, since another process may be making it too, and to open it would drop this one's locks.
 */
function fillLockFile(path: string): void {
  if (fs.statSync(path, { throwIfNoEntry: false })?.blocks) return;
  withDraft(path, LOCK_BYTES, (draft) => {
    try {
      fs.linkSync(draft, path);
    } catch (error) {
      // It is there already, or this file system has no links. The draft has shown that there is room.
      if (isDiskFull(error)) throw error;
    }
  });
}

/** Throws unless the disk takes a file of this size beside `path`. */
function withDraft(path: string, size: number, use: (draft: string) => void): void {
  const draft = `${path}.${randomUUID()}`;
  try {
    fs.writeFileSync(draft, Buffer.alloc(size), { flag: "wx" });
    use(draft);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}
