// The database as a file: whether it is still there, and whether it has room.
//
// LMDB never changes a page in place, so even to delete it needs new ones. The file is therefore kept longer than
// LMDB's last page, with zeros that are really written. A full disk then shows here, before a commit, and there are
// always pages in which to note what has been delivered.
import * as fs from "node:fs";
import { promisify } from "node:util";
import { emptyInPlace, PAGE_HEAD } from "../reading/pages.js";
import { type Database, openDatabase } from "./database.js";

const write = promisify(fs.write);

/** For commits that only delete. What one frees can be used by the third after it. */
const SPARE_PAGES = 48;
/** The list of free pages is rewritten too, and grows with the file. */
const PAGES_PER_SPARE = 128;
const PAGES_TO_DELETE = 12;
const LARGEST_WRITE = 2 ** 20;

export class ItemsFile {
  readonly #path: string;
  /** It appends, as a write at a position would hide that the file has been cut short. */
  readonly #fd: number;
  readonly #identity: fs.BigIntStats;
  #database: Database;
  #size: number;
  #pageSize = 0;
  /** Up to LMDB's last page. */
  #pages = 0;

  constructor(path: string) {
    this.#path = path;
    this.#database = openDatabase(path);
    this.#fd = fs.openSync(path, fs.constants.O_WRONLY | fs.constants.O_APPEND);
    this.#identity = fs.fstatSync(this.#fd, { bigint: true });
    this.#size = Number(this.#identity.size);
    this.measure();
  }

  get database(): Database {
    return this.#database;
  }

  /** Whether LMDB has any page but its first two. */
  get isUsed(): boolean {
    return this.#pages > 2;
  }

  /** What has been done to the file, if anything. To use the database after that could kill the process. */
  fault(): "deleted" | "moved" | "cut short" | undefined {
    const named = fs.statSync(this.#path, { bigint: true, throwIfNoEntry: false });
    if (named?.ino !== this.#identity.ino || named.dev !== this.#identity.dev)
      return fs.fstatSync(this.#fd).nlink === 0 ? "deleted" : "moved";
    if (named.size < this.#size) return "cut short";
    this.#size = Number(named.size);
    return undefined;
  }

  /** Call it after each commit. */
  measure(): void {
    const stats = this.#database.getStats() as { lastPageNumber: number; pageSize: number };
    this.#pages = stats.lastPageNumber + 1;
    this.#pageSize = stats.pageSize;
  }

  /** How long the file must be for a commit that adds values of these sizes, or with none only deletes. */
  lengthFor(sizes: readonly number[]): number {
    const spare = sizes.length === 0 ? PAGES_TO_DELETE : SPARE_PAGES + this.#pages / PAGES_PER_SPARE;
    const added = sizes.reduce((sum, size) => sum + Math.ceil((PAGE_HEAD + size) / this.#pageSize), 0);
    return Math.ceil(this.#pages + spare + added) * this.#pageSize;
  }

  get length(): number {
    return this.#size;
  }

  /** Rejects if the disk does not take it all. What it did take stays. */
  async growTo(length: number): Promise<void> {
    const zeros = Buffer.alloc(Math.min(Math.max(length - this.#size, 0), LARGEST_WRITE));
    while (this.#size < length) {
      const before = this.#size;
      const { bytesWritten } = await write(this.#fd, zeros, 0, Math.min(zeros.length, length - before), null);
      this.#size = before + bytesWritten;
    }
  }

  /** Forgets all that the database holds, and gives its space back to the disk. That needs no room. */
  async empty(): Promise<void> {
    await this.#database.close();
    const fd = fs.openSync(this.#path, "r+");
    try {
      emptyInPlace(fd);
      this.#size = fs.fstatSync(fd).size;
    } finally {
      fs.closeSync(fd);
      this.#database = openDatabase(this.#path);
    }
    this.measure();
  }

  sync(): void {
    fs.fsyncSync(this.#fd);
  }

  close(): Promise<void> {
    return this.#database.close().finally(() => fs.closeSync(this.#fd));
  }
}
