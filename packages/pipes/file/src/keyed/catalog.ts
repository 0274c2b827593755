// Which files there are, and may be. The folder is the only record of it from one run to the next.
import { causeOf, warn } from "@gopipes/core/author";
import type { Surroundings } from "../append/files.js";
import { Archive } from "../rotate/archive.js";
import { Stamps } from "../rotate/names.js";
import { DAY } from "../rotate/rotation.js";
import { LiveFile } from "./live-file.js";
import type { Template } from "./template.js";
import { folded, Tree } from "./tree.js";

export interface Bounds {
  readonly maxKeys: number;
  readonly maxOpen: number;
  readonly exclude: readonly string[];
}

/** So that many files that end at once, as at midnight, hold up no line for long. */
const ENDINGS_AT_ONCE = 64;

export class Catalog {
  readonly #template: Template;
  readonly #maxKeys: number;
  readonly #surroundings: Surroundings;
  readonly #tree: Tree;
  readonly #stamps = new Stamps();
  readonly #archive: Archive | undefined;
  readonly #files = new Map<string, LiveFile>();
  #keys = new Set<string>();
  /** The files of dates before yesterday that have been allowed today. Otherwise dates could make names without end. */
  readonly #late = { today: NaN, ids: new Set<string>() };
  #warned = false;

  constructor(template: Template, { maxKeys, exclude }: Bounds, surroundings: Surroundings) {
    const { rotation, archive, clock, context } = (this.#surroundings = surroundings);
    this.#template = template;
    this.#maxKeys = maxKeys;
    this.#tree = new Tree(template, exclude);
    const ends = rotation !== undefined && (template.isDated || rotation.every < Infinity);
    for (const found of this.#tree.walk()) {
      if (found && found.key !== template.overflowKey) this.#keys.add(folded(found.key));
      if (found && "time" in found) this.#stamps.note(found.time);
      if (ends && found?.form === "live") this.#fileOf(found.key, found.day).recall();
    }
    this.#tree.inspect(this.overflow.path, { makeFolders: false });
    this.#archive = archive && new Archive(archive, this.#tree, clock, context.signal);
    this.#archive?.tidy();
  }

  get keys(): number {
    return this.#keys.size;
  }

  get overflow(): LiveFile {
    return this.#fileOf(this.#template.overflowKey, this.#template.isDated ? this.#today() : 0);
  }

  /** The file for a key at a time, or the bound that forbids it. */
  find(key: string, time: number): LiveFile | "keys" | "dates" {
    const day = this.#template.isDated ? Math.floor(time / DAY) : 0;
    const id = idOf(key, day);
    const file = this.#files.get(id);
    if (file) return file;
    const isKnown = this.#keys.has(folded(key));
    if (!isKnown && this.#keys.size >= this.#maxKeys) return "keys";
    // A part of a longer text, such as a whole message, would keep all of that in memory.
    const own = Buffer.from(key, "latin1").toString("latin1");
    if (this.#template.isDated && !this.#allowsDate(own, day)) return "dates";
    if (!isKnown) this.#keys.add(folded(own));
    return this.#fileOf(own, day);
  }

  /** At the bound, forgets the keys whose files have been taken away. */
  recount(isInUse: (file: LiveFile) => boolean): void {
    if (this.#keys.size < this.#maxKeys) return;
    const keys = new Set<string>();
    for (const found of this.#tree.walk()) if (found) keys.add(folded(found.key));
    for (const [id, file] of this.#files) if (isInUse(file)) keys.add(keyIn(id));
    for (const id of this.#files.keys()) if (!keys.has(keyIn(id))) this.#files.delete(id);
    keys.delete(this.#template.overflowKey);
    this.#keys = keys;
  }

  /** Rotates and forgets files whose time is over, if `release` closes them. Gives when the next one's is. */
  endFiles(now: number, release: (file: LiveFile) => boolean): number {
    let [next, ended] = [Infinity, 0];
    for (const [id, file] of this.#files) {
      const { endsAt } = file;
      if (endsAt > now) next = Math.min(next, endsAt);
      else if (ended === ENDINGS_AT_ONCE) return now;
      else if (!release(file)) next = Math.min(next, now + 1000);
      else if (this.#end(file)) {
        this.#files.delete(id);
        ended++;
      }
    }
    return next;
  }

  async close(): Promise<void> {
    await this.#archive?.close();
  }

  #today(): number {
    return Math.floor(this.#surroundings.clock.wallTime() / DAY);
  }

  #allowsDate(key: string, day: number): boolean {
    const [today, late, id] = [this.#today(), this.#late, idOf(key, day)];
    if (day >= today - 1) return true;
    if (late.today !== today) late.ids.clear();
    late.today = today;
    if (late.ids.size < this.#maxKeys) late.ids.add(id);
    return late.ids.has(id);
  }

  #fileOf(key: string, day: number): LiveFile {
    const id = idOf(key, day);
    const known = this.#files.get(id);
    if (known) return known;
    const { rotation } = this.#surroundings;
    const setting = rotation && {
      ...rotation,
      stamps: this.#stamps,
      onRotated: () => this.#archive?.tidy(key),
    };
    const endOfDate = this.#template.isDated ? (day + 1) * DAY : Infinity;
    const file = new LiveFile(
      this.#tree.pathOf(key, day),
      endOfDate,
      this.#tree,
      this.#surroundings,
      setting,
    );
    this.#files.set(id, file);
    return file;
  }

  /** No line is at stake, so a failure only warns. */
  #end(file: LiveFile): boolean {
    try {
      file.end();
      return true;
    } catch (error) {
      if (!this.#warned) warn(`${causeOf(error)}; it will be tried again`, "GOPIPES_FILE");
      this.#warned = true;
      return false;
    }
  }
}

function idOf(key: string, day: number): string {
  return `${day} ${folded(key)}`;
}

function keyIn(id: string): string {
  return id.slice(id.indexOf(" ") + 1);
}
