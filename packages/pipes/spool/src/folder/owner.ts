// One pipe at a time has a spool's folder.
import * as fs from "node:fs";
import { join } from "node:path";
import type { Transaction } from "lmdb";
import { type Database, isHalfMade, openDatabase } from "./database.js";
import { OWNER } from "./names.js";

const MDB_INVALID = -30_793;

/**
 * Node has no file locks, but LMDB lists its readers, and tells the live from the dead by locks that
 * the kernel drops with their process. So the owner is the only reader of an empty database. It joins
 * the list before it looks, so of two that start together, both may be refused, but never both let in.
 */
export function claim(dir: string): () => Promise<void> {
  const owner = openOwner(dir);
  try {
    const reading = joinReaders(owner);
    owner.readerCheck();
    const readers = Array.from(owner.readerList().matchAll(/^ *(\d+) /gm), ([, pid]) => Number(pid));
    const release = (): Promise<void> => (reading.done(), owner.close());
    if (readers.length === 1) return release;
    reading.done();
    const other = readers.find((pid) => pid !== process.pid);
    throw new Error(
      `${other === undefined ? "another pipe of this process" : `process ${other}`} is using it`,
    );
  } catch (error) {
    void owner.close();
    throw error;
  }
}

/** Nothing syncs this file, so a power cut soon after it was made can leave it unreadable. */
function openOwner(dir: string): Database {
  const path = join(dir, OWNER);
  // The list of readers is in the lock file, so this cannot let a second owner in.
  if (isHalfMade(path)) fs.rmSync(path, { force: true });
  try {
    return openDatabase(path);
  } catch (cause) {
    if ((cause as { readonly code?: unknown }).code !== MDB_INVALID) throw cause;
    throw new Error(`its ${OWNER} is damaged; that file holds no items, so delete it`, { cause });
  }
}

function joinReaders(owner: Database): Transaction {
  try {
    return owner.useReadTransaction();
  } catch (cause) {
    // LMDB locks by process id. lmdb tries a lock that is taken for ten seconds, and then trips over a null.
    if (!(cause instanceof TypeError)) throw cause;
    throw new Error(`process ${process.pid} of another container is using it`, { cause });
  }
}
