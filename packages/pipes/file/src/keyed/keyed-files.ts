import type { Item } from "@gopipes/core";
import { causeOf, isDiskFull, printable, warn } from "@gopipes/core/author";
import {
  type Files,
  LINGER,
  LONGEST_WAIT,
  type Surroundings,
  WATCH_INTERVAL,
  type Write,
} from "../append/files.js";
import type { Appendable, Group } from "../append/group.js";
import { lacksDescriptors } from "../file-error.js";
import { DAY, endOfPeriod } from "../rotate/rotation.js";
import { Backlog } from "./backlog.js";
import { type Bounds, Catalog } from "./catalog.js";
import type { LiveFile } from "./live-file.js";
import type { Template } from "./template.js";

export interface Readers<T> {
  readonly field: (item: T, name: string) => unknown;
  readonly time: ((item: T) => number | undefined) | undefined;
  readonly record: (item: T) => Appendable;
}

interface FileWrite extends Write {
  readonly file: LiveFile;
}

/** How many files are written, and then synced together. */
const FILES_AT_ONCE = 32;
/** While files displace each other, lines wait longer, so that each opening serves more of them. */
const LINGER_PER_DISPLACED = 0.125;
const LONGEST_LINGER = 250;

/** The files of a `KeyedFilePipe`. */
export class KeyedFiles<T> implements Files<T, FileWrite> {
  readonly areRegular = true;
  readonly waiting = new Backlog();
  overflowed = 0;
  readonly #template: Template;
  readonly #readers: Readers<T>;
  readonly #bounds: Bounds;
  readonly #surroundings: Surroundings;
  readonly #catalog: Catalog;
  /** The one that was used longest ago is first. */
  readonly #open = new Set<LiveFile>();
  /** Those that were open at a `reopen()`. */
  readonly #stale = new Set<LiveFile>();
  readonly #warned = new Set<string>();
  /** How many files have been closed for others since the backlog was last empty. */
  #displaced = 0;
  #linger = LINGER;
  #maxOpen: number;

  constructor(template: Template, readers: Readers<T>, bounds: Bounds, surroundings: Surroundings) {
    this.#template = template;
    this.#readers = readers;
    this.#bounds = bounds;
    this.#maxOpen = bounds.maxOpen;
    this.#surroundings = surroundings;
    this.#catalog = new Catalog(template, bounds, surroundings);
  }

  get keys(): number {
    return this.#catalog.keys;
  }

  get linger(): number {
    return this.#linger;
  }

  add(item: Item<T, never>): void {
    const { value } = item;
    const record = this.#readers.record(value);
    const found = this.#catalog.find(this.#template.keyOf(value, this.#readers.field), this.#timeOf(value));
    if (typeof found !== "string") return this.waiting.add(found, item, record);
    this.waiting.add(this.#catalog.overflow, item, record);
    this.overflowed++;
    if (this.#warned.has(found)) return;
    const what = found === "keys" ? "keys" : "new files of earlier dates in one day";
    this.#warnOnce(found, `the bound of ${this.#bounds.maxKeys} ${what} is reached; the lines of any more`);
  }

  write(): FileWrite[] {
    for (;;) {
      const { overflowed } = this;
      const writes = this.#writeNext();
      if (writes.length > 0 || this.overflowed === overflowed) return writes;
    }
  }

  finish(write: FileWrite, durably: boolean): void {
    try {
      write.destination.finish(write, durably);
    } catch (error) {
      if (isDiskFull(error) || lacksDescriptors(error)) this.#startAgain(write.file);
      else if (!this.#divert(write.file, error)) throw error;
    }
    this.waiting.removeIfEmpty(write.file);
    if (this.#stale.has(write.file)) this.#closeIfBetweenLines(write.file);
    if (!this.waiting.isEmpty) return;
    this.#linger = Math.min(LINGER + this.#displaced * LINGER_PER_DISPLACED, LONGEST_LINGER);
    this.#displaced = 0;
  }

  reopen(): void {
    for (const file of this.#open) this.#stale.add(file);
    this.#catalog.recount(
      (file) => this.waiting.groupOf(file) !== undefined || (this.#open.has(file) && !file.isDeleted),
    );
    if (this.keys < this.#bounds.maxKeys) this.#warned.delete("keys");
  }

  maintain(): number {
    const { clock, rotation, waitsForRoom } = this.#surroundings;
    for (const file of this.#open) if (file.isDeleted) this.#startAgain(file);
    for (const file of this.#stale) this.#closeIfBetweenLines(file);
    const now = clock.wallTime();
    const nextEnd = this.#catalog.endFiles(
      now,
      (file) => !this.waiting.groupOf(file) && this.#closeIfBetweenLines(file),
    );
    const next = Math.min(nextEnd, endOfPeriod(now, rotation?.every ?? Infinity));
    return Math.min(next - now, waitsForRoom ? WATCH_INTERVAL : LONGEST_WAIT);
  }

  async close(): Promise<void> {
    this.waiting.clear();
    const closing = Array.from(this.#open, async (file) => this.#close(file));
    const results = await Promise.allSettled([...closing, this.#catalog.close()]);
    for (const result of results) if (result.status === "rejected") throw result.reason;
  }

  /** A time that no line can have by now counts as none. */
  #timeOf(value: T): number {
    if (!this.#template.isDated) return 0;
    const now = this.#surroundings.clock.wallTime();
    const time = this.#readers.time?.(value);
    return typeof time === "number" && time >= 0 && time < now + DAY ? time : now;
  }

  #writeNext(): FileWrite[] {
    const next = this.waiting.next(Math.min(FILES_AT_ONCE, this.#bounds.maxOpen), this.#open);
    // None of these may be displaced by another, as it may be in the middle of a line, or not yet synced.
    for (const [file] of next) if (this.#open.delete(file)) this.#open.add(file);
    const writes: FileWrite[] = [];
    for (const [file, group] of next) {
      try {
        const write = this.#write(file, group, writes.length === 0);
        if (write) writes.push({ ...write, file });
      } catch (error) {
        if (this.#divert(file, error)) continue;
        // What has been written is finished first. The next try meets the error again.
        if (writes.length > 0) break;
        throw error;
      }
    }
    return writes;
  }

  #write(file: LiveFile, group: Group, mayCloseOthers: boolean): Write | undefined {
    const [oldest] = this.#open;
    if (oldest && !this.#open.has(file) && this.#open.size >= this.#maxOpen) {
      this.#close(oldest);
      this.#displaced++;
    }
    try {
      const destination = file.open();
      this.#open.add(file);
      return destination.write(group);
    } catch (error) {
      if (!lacksDescriptors(error) || !mayCloseOthers) throw error;
      // The rest of the process needs descriptors too.
      this.#maxOpen = Math.min(this.#maxOpen, Math.max(this.#open.size >> 1, FILES_AT_ONCE));
      for (const other of this.#open) this.#closeIfBetweenLines(other);
      return this.#write(file, group, false);
    }
  }

  /** Sends a file's lines to the overflow file, if the fault is that file's own. */
  #divert(file: LiveFile, error: unknown): boolean {
    const { overflow } = this.#catalog;
    if (file === overflow || isDiskFull(error) || lacksDescriptors(error)) return false;
    this.#close(file);
    this.overflowed += this.waiting.move(file, overflow);
    this.#warnOnce("fault", `${causeOf(error)}; its lines, and those of any other such file,`);
    return true;
  }

  /** Closes a deleted file, which frees its room. A line that it has a part of will be written again. */
  #startAgain(file: LiveFile): void {
    this.waiting.groupOf(file)?.rewind();
    this.#close(file);
  }

  #closeIfBetweenLines(file: LiveFile): boolean {
    if (this.waiting.groupOf(file)?.isMidRecord) return false;
    this.#close(file);
    return true;
  }

  #close(file: LiveFile): void {
    this.#open.delete(file);
    this.#stale.delete(file);
    file.close();
  }

  #warnOnce(cause: string, lines: string): void {
    if (this.#warned.has(cause)) return;
    this.#warned.add(cause);
    warn(`${lines} go to "${printable(this.#catalog.overflow.path)}"`, "GOPIPES_OVERFLOW");
  }
}
