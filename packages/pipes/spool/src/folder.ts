// A spool's folder: which format it is in, and who has it.
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { open, type RootDatabase, type Transaction } from "lmdb";

const FORMAT = 1;
/** Apart from the database, so that a folder in a later format is refused without being touched. */
const LABEL = "spool.json";
const ITEMS = "items.mdb";
const OWNER = "owner.mdb";
/** A sound file can end early, as a page that one transaction both takes and frees is never written. */
const MOST_UNWRITTEN_PAGES = 256;
const MDB_INVALID = -30_793;

export type Database = RootDatabase<Buffer, Buffer>;

export interface Folder {
  readonly items: Database;
  close(): Promise<void>;
}

/** Makes the folder if it is missing, and keeps others out of it until `close()`, or the end of the process. */
export function openFolder(dir: string): Folder {
  if (fs.existsSync(dir) && !fs.statSync(dir).isDirectory()) throw new Error("it is not a folder");
  const firstMade = fs.mkdirSync(dir, { recursive: true, mode: 0o700 });
  const labelled = checkLabel(dir);
  const release = claim(dir);
  let opened: Database | undefined;
  try {
    if (!labelled) writeLabel(dir);
    const items = (opened = openDatabase(join(dir, ITEMS)));
    checkLength(items, join(dir, ITEMS));
    for (let path = dir; ; path = dirname(path)) {
      syncFolder(path);
      if (firstMade === undefined || path.length < firstMade.length) break;
    }
    return { items, close: () => items.close().finally(release) };
  } catch (error) {
    void opened?.close();
    void release();
    throw error;
  }
}

function openDatabase(path: string): Database {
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

/** LMDB maps the file, so to read past the end of an unfinished copy would kill the process. */
function checkLength(items: Database, path: string): void {
  const { lastPageNumber, pageSize } = items.getStats() as { lastPageNumber: number; pageSize: number };
  if (fs.statSync(path).size < (lastPageNumber - MOST_UNWRITTEN_PAGES) * pageSize)
    throw new Error(`its ${ITEMS} has been cut short`);
}

/** Whether the folder has a label. Throws if it is not one that this release can open. */
function checkLabel(dir: string): boolean {
  // In this order, as another process may be making both.
  const hasItems = fs.existsSync(join(dir, ITEMS));
  if (!fs.existsSync(join(dir, LABEL))) {
    if (hasItems) throw new Error(`it has ${ITEMS} but no ${LABEL}, so its format is not known`);
    return false;
  }
  const format = formatIn(fs.readFileSync(join(dir, LABEL), "utf8"));
  if (format === FORMAT) return true;
  if (typeof format !== "number" || format < FORMAT) throw new Error(`its ${LABEL} names no format`);
  throw new Error(
    `a newer gopipes wrote it, in format ${format}, and this one reads up to ${FORMAT}; upgrade gopipes`,
  );
}

function formatIn(label: string): unknown {
  try {
    return (JSON.parse(label) as { readonly format?: unknown }).format;
  } catch {
    return undefined;
  }
}

function writeLabel(dir: string): void {
  const draft = join(dir, `.${LABEL}`);
  fs.writeFileSync(draft, `${JSON.stringify({ format: FORMAT })}\n`, { flush: true });
  fs.renameSync(draft, join(dir, LABEL));
  syncFolder(dir);
}

/**
 * Node has no file locks, but LMDB lists its readers, and tells the live from the dead by locks that
 * the kernel drops with their process. So the owner is the only reader of an empty database. It joins
 * the list before it looks, so of two that start together, both may be refused, but never both let in.
 */
function claim(dir: string): () => Promise<void> {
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
  try {
    return openDatabase(join(dir, OWNER));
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

function syncFolder(path: string): void {
  let folder: number | undefined;
  try {
    fs.fsyncSync((folder = fs.openSync(path, "r")));
  } catch (error) {
    // Not every system, file system or permission lets a folder be opened and synced.
    const { code = "" } = error as NodeJS.ErrnoException;
    if (folder !== undefined && !["EINVAL", "EPERM", "ENOTSUP"].includes(code)) throw error;
  } finally {
    if (folder !== undefined) fs.closeSync(folder);
  }
}
