// Compression and retention. What is to be done is read from the folder each time, so the work that a kill, a stop
// or a failure has left is found in the same way as new work, and the backlog is no more than a few keys.
import { unlink } from "node:fs/promises";
import type { Clock } from "@gopipes/channel";
import { causeOf, nextTurn, warn } from "@gopipes/core/author";
import { codeOf, fileError } from "../file-error.js";
import { compressedPath, type RotatedName, rotatedPath, unfinishedPath } from "./names.js";
import { DAY } from "./rotation.js";

export interface ArchiveRule {
  /** `Infinity` keeps all. */
  readonly keep: number;
  readonly compress: boolean;
}

/** A regular file with a rotated name, whose `live` is a whole path. */
export interface RotatedFile extends RotatedName {
  /** Files with one key are counted together. */
  readonly key: string;
  /** The date in its name, if it has one. It orders files before their stamps do. */
  readonly day: number;
}

export interface RotatedFiles {
  /** Those of one key, or of all. It gives `undefined` for any other entry, so that its reader can take a break. */
  list(key: string | undefined): Iterable<RotatedFile | undefined>;
  onDeleted?(path: string): void;
}

/** One rotation's file, in the forms in which it was found. */
interface Entry extends Pick<RotatedFile, "day" | "time">, Partial<Record<RotatedName["form"], true>> {
  readonly path: string;
}

/** With more keys to look at than this, one look at all is taken. */
const MOST_KEYS = 16;
const ENTRIES_PER_TURN = 256;
/** With no `keep` to bound them, the files that are noted in one look. */
const MOST_ENTRIES = 16_384;
const RETRY_DELAY = 60_000;

export class Archive {
  readonly #rule: ArchiveRule;
  readonly #files: RotatedFiles;
  readonly #clock: Clock;
  readonly #signal: AbortSignal;
  /** `undefined` stands for all. */
  readonly #backlog = new Set<string | undefined>();
  /** The kinds of work whose failure has been told, since all last went well. */
  readonly #warned = new Set<string>();
  #failures = 0;
  #working: Promise<void> | undefined;
  #cancelRetry: (() => void) | undefined;

  constructor(rule: ArchiveRule, files: RotatedFiles, clock: Clock, signal: AbortSignal) {
    this.#rule = rule;
    this.#files = files;
    this.#clock = clock;
    this.#signal = signal;
  }

  /** Has the files of `key`, or all, looked at soon. */
  tidy(key?: string): void {
    if (this.#backlog.has(undefined)) return;
    const isAll = key === undefined || this.#backlog.size >= MOST_KEYS;
    if (isAll) this.#backlog.clear();
    this.#backlog.add(isAll ? undefined : key);
    this.#working ??= this.#work();
  }

  /** Waits for the backlog, unless the signal aborts. */
  async close(): Promise<void> {
    while (this.#working) await this.#working;
    this.#cancelRetry?.();
  }

  async #work(): Promise<void> {
    await nextTurn();
    for (const key of this.#backlog) {
      this.#backlog.delete(key);
      const before = this.#failures;
      await this.#attempt("list", "the rotated files", () => this.#tidy(key));
      if (this.#failures > before) this.#retryLater();
      else if (key === undefined) this.#warned.clear();
    }
    this.#working = undefined;
  }

  /** Deleting comes first, as it makes the room that compressing needs. */
  async #tidy(key: string | undefined): Promise<void> {
    const failures = this.#failures;
    const { series, isPartial } = await this.#find(key);
    // A later date is from before the clock was set back. As the newest, it would have each new file deleted.
    const tomorrow = this.#clock.wallTime() / DAY + 1;
    const isAhead = ({ day }: Entry): number => Number(day > tomorrow);
    const kept: Entry[] = [];
    for (const entries of series) {
      for (const { path, unfinished } of entries) if (unfinished) await this.#delete(unfinishedPath(path));
      const whole = entries.filter(({ plain, compressed }) => plain ?? compressed);
      whole.sort((a, b) => isAhead(b) - isAhead(a) || a.day - b.day || a.time - b.time);
      for (const [index, entry] of whole.entries()) {
        if (index >= whole.length - this.#rule.keep) kept.push(entry);
        else await this.#deleteEntry(entry);
      }
    }
    // Both forms are what a kill leaves, and the lines must not stay there twice.
    for (const { path, plain, compressed } of kept)
      if (plain && (this.#rule.compress || compressed)) await this.#compress(path);
    if (isPartial && this.#failures === failures) this.tidy(key);
  }

  async #find(key: string | undefined): Promise<{ series: Entry[][]; isPartial: boolean }> {
    const keepsAll = this.#rule.keep === Infinity;
    const byKey = new Map<string, Map<string, Entry>>();
    let [seen, noted] = [0, 0];
    for (const file of this.#files.list(key)) {
      if (++seen % ENTRIES_PER_TURN === 0) await nextTurn();
      this.#signal.throwIfAborted();
      if (!file || (keepsAll && file.form === "compressed")) continue;
      const { live, day, time, form } = file;
      const path = rotatedPath(live, time);
      const entries = byKey.get(file.key) ?? new Map<string, Entry>();
      byKey.set(file.key, entries.set(path, { ...entries.get(path), path, day, time, [form]: true }));
      if (keepsAll && ++noted === MOST_ENTRIES) break;
    }
    const series = Array.from(byKey.values(), (entries) => [...entries.values()]);
    return { series, isPartial: noted === MOST_ENTRIES };
  }

  async #deleteEntry({ path, plain, compressed }: Entry): Promise<void> {
    if (compressed) await this.#delete(compressedPath(path));
    if (plain) await this.#delete(path);
    this.#files.onDeleted?.(path);
  }

  #delete(path: string): Promise<void> {
    return this.#attempt("delete", `"${path}"`, () => unlink(path));
  }

  #compress(path: string): Promise<void> {
    const work = async (): Promise<void> => (await import("./compress.js")).compress(path, this.#signal);
    return this.#attempt("compress", `"${path}"`, work);
  }

  async #attempt(verb: string, what: string, work: () => Promise<void>): Promise<void> {
    try {
      if (!this.#signal.aborted) await work();
    } catch (error) {
      // A file that someone else has taken away needs nothing more.
      if (this.#signal.aborted || codeOf(error) === "ENOENT") return;
      this.#failures++;
      if (this.#warned.has(verb)) return;
      this.#warned.add(verb);
      const advice = "nothing is lost, and it will be tried again";
      warn(causeOf(fileError(`${verb} ${what}`, error, advice)), "GOPIPES_FILE");
    }
  }

  #retryLater(): void {
    const retry = (): void => {
      this.#cancelRetry = undefined;
      this.tidy();
    };
    this.#cancelRetry ??= this.#clock.setTimer(retry, RETRY_DELAY, { background: true });
  }
}
