import { opendirSync } from "node:fs";
import { resolve } from "node:path";
import { type PipeOptions, SourcePipe } from "@gopipes/core";
import { checkBoolean, checkDuration, checkText, type OwnOptionNames } from "@gopipes/core/author";
import { fileError } from "../file-error.js";
import { type Entry, Walk } from "./walk.js";

export interface DirScanOptions extends PipeOptions<string> {
  /** Whether to look in subfolders too. */
  readonly recursive?: boolean | undefined;
  /** Whether to send every file on every scan, even one that is still changing. */
  readonly repeat?: boolean | undefined;
}

/** What is remembered of an entry, for as long as it is in the folder. */
interface Known {
  version: string | undefined;
  lastScan: number;
  /** Whether this version has yet to be offered. */
  due: boolean;
  /** Whether the chain has yet to say what became of the last offer. */
  offered: boolean;
}

/**
 * Sends the absolute path of each file in a folder, once two scans in a row have found it unchanged.
 *
 * @example
 * for await (const path of DirScan.new("inbox", 1_000)) console.log(path);
 */
export class DirScan extends SourcePipe<string> {
  protected static readonly pipeName = "DirScan";
  protected static readonly pipeOptions: OwnOptionNames<DirScanOptions> = { recursive: true, repeat: true };

  /** `scanTime` is the pause between the end of one scan and the start of the next. */
  static new(dir: string, scanTime: number, options?: DirScanOptions): DirScan {
    return new DirScan(dir, scanTime, options).open();
  }

  readonly #dir: string;
  readonly #scanTime: number;
  readonly #recursive: boolean;
  readonly #repeat: boolean;
  readonly #known = new Map<string, Known>();
  readonly #alarm = this.alarm(() => (this.#pausing = false));
  #pausing = false;
  #walk: Walk | undefined;
  #scans = 0;

  private constructor(dir: string, scanTime: number, options: DirScanOptions = {}) {
    super(options);
    const { recursive = false, repeat = false } = options;
    this.#dir = resolve(checkText("DirScan dir", dir));
    this.#scanTime = checkDuration("DirScan scanTime", scanTime);
    this.#recursive = checkBoolean("DirScan recursive", recursive);
    this.#repeat = checkBoolean("DirScan repeat", repeat);
  }

  protected override onStart(): void {
    try {
      opendirSync(this.#dir).closeSync();
    } catch (error) {
      throw fileError(`scan "${this.#dir}"`, error, "DirScan dir must be a folder that can be read");
    }
  }

  /** One entry a step, so that a large folder leaves the event loop its turns. */
  protected override step(): boolean {
    if (this.#pausing || this.closing || this.stopped) return false;
    this.#walk ??= new Walk(this.#dir, this.#recursive);
    const entry = this.#walk.next();
    if (entry) return this.#visit(entry, this.#walk);
    this.#endScan(this.#walk);
    return false;
  }

  protected override onRelease(): void {
    this.#known.clear();
    this.#walk = undefined;
  }

  #visit(entry: Entry, walk: Walk): boolean {
    const sighting = walk.look(entry);
    if (!sighting) return true;
    const { version, problem } = sighting;
    const known = this.#recall(entry);
    const changed = known.version !== version;
    known.version = version;
    if (changed) known.due = !problem;

    if (problem) {
      if (changed) this.admit(entry.path).drop("error", problem);
    } else if (this.#repeat || (known.due && !changed && !known.offered)) {
      if (!this.wanted) {
        // It is looked at again when a reader comes, as it may have changed by then.
        walk.putBack(entry);
        return false;
      }
      this.#offer(entry.path, known);
    }
    return true;
  }

  #recall({ path, hexName }: Entry): Known {
    const key = hexName ? `${path}\0${hexName}` : path;
    const known = this.#known.get(key) ?? { version: undefined, lastScan: 0, due: false, offered: false };
    known.lastScan = this.#scans;
    this.#known.set(key, known);
    return known;
  }

  #offer(path: string, known: Known): void {
    known.due = false;
    known.offered = true;
    const item = this.admit(path);
    item.onSettled((outcome) => {
      known.offered = false;
      if (outcome === "nak") known.due = true;
    });
    item.emit(path);
  }

  #endScan(walk: Walk): void {
    for (const [path, { lastScan, due }] of this.#known) {
      if (lastScan === this.#scans || walk.couldNotSee(path)) continue;
      this.#known.delete(path);
      // No loss as a rule: uploaders write under one name, and then rename.
      if (due) this.admit(path).drop("skipped", fileError(`offer "${path}"`, "it is no longer there"));
    }
    this.#scans++;
    this.#walk = undefined;
    this.#pausing = true;
    this.#alarm.set(this.clock.now() + this.#scanTime);
  }
}
