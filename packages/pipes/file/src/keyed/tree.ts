// The folders and files that a template gives. No symbolic link below its folder is followed.
import * as fs from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import { Output } from "../append/output.js";
import { entriesOf } from "../entries.js";
import { codeOf, fileError } from "../file-error.js";
import type { RotatedFile, RotatedFiles } from "../rotate/archive.js";
import { readRotatedName } from "../rotate/names.js";
import type { Parts, Template } from "./template.js";

/** A file that fits the template, or a folder whose path has every field. */
export type Found =
  | RotatedFile
  | { readonly form: "live"; readonly key: string; readonly day: number }
  | { readonly form: "folder"; readonly key: string };

/** What a folder gives that has gone, or that is not ours to read. */
const PASSED_OVER = ["ENOENT", "ENOTDIR", "EACCES", "EPERM", "ENAMETOOLONG"];
const MOST_LINKS = 40;

/** Where names that differ only in case usually lead to one file, they count as one. */
export function folded(name: string): string {
  return process.platform === "darwin" || process.platform === "win32" ? name.toLowerCase() : name;
}

export class Tree implements RotatedFiles {
  readonly #template: Template;
  /** The folder, and those above it that have gained a name. */
  readonly #top: Set<string>;
  /** Paths below the folder, as `join` gives them, with a separator at the end. */
  readonly #excluded: readonly string[];

  /** Makes the folder, and throws if that cannot be written. */
  constructor(template: Template, exclude: readonly string[]) {
    const { folder } = (this.#template = template);
    this.#top = new Set([folder]);
    try {
      const real = join(realPath(folder), sep);
      const others = exclude.map((path) => join(realPath(path), sep));
      const around = exclude.find((_, index) => real.startsWith(others[index] ?? ""));
      if (around !== undefined) throw new Error(`"${around}" is in use for something else`);
      const below = others.filter((path) => path.startsWith(real));
      this.#excluded = below.map((path) => folded(join(folder, path.slice(real.length))));
      this.#makeTop();
      fs.accessSync(folder, fs.constants.R_OK | fs.constants.W_OK | fs.constants.X_OK);
    } catch (error) {
      throw fileError(`write files in "${folder}"`, error);
    }
  }

  pathOf(key: string, day: number): string {
    return join(this.#template.folder, ...this.#template.namesOf(key, day));
  }

  /** The folders that must be synced for a new file's name to last. */
  foldersOf(path: string): string[] {
    return [...this.#between(path), ...this.#top];
  }

  /** Throws if `path` may not be written. It gives the file's stats, if there is one. */
  inspect(path: string, { makeFolders }: { readonly makeFolders: boolean }): fs.BigIntStats | undefined {
    try {
      if (this.#isExcluded(path)) throw new Error("it is in use for something else");
      for (const folder of this.#between(path)) {
        const stats = statsOf(folder);
        if (stats && !stats.isDirectory()) throw inTheWay(folder, stats, "folder");
        if (stats) continue;
        if (!makeFolders) return undefined;
        this.#makeTop();
        fs.mkdirSync(folder);
      }
      const stats = statsOf(path);
      if (stats && !stats.isFile()) throw inTheWay(path, stats, "regular file");
      if (!stats && makeFolders && this.#template.depth === 1) this.#makeTop();
      return stats;
    } catch (error) {
      throw fileError(`open "${path}" for writing`, error);
    }
  }

  /** The stats of a file that may be written. */
  find(path: string): fs.BigIntStats | undefined {
    try {
      return this.inspect(path, { makeFolders: false });
    } catch {
      return undefined;
    }
  }

  /** For a path that has just been inspected. */
  open(path: string, unsyncedFolders: Set<string>): Output {
    return Output.open(path, unsyncedFolders, fs.constants.O_NOFOLLOW);
  }

  /** What is there of one key, or of all, with `undefined` for each other entry. */
  walk(key?: string): Generator<Found | undefined> {
    const template = this.#template;
    return this.#walk(template.folder, 0, key === undefined ? new Map() : template.partsOf(key));
  }

  *list(key: string | undefined): Generator<RotatedFile | undefined> {
    for (const found of this.walk(key)) yield found && "time" in found ? found : undefined;
  }

  /** Removes the folders that the deletion has left empty, as a date's is in the end. */
  onDeleted(path: string): void {
    try {
      for (const folder of this.#between(path).toReversed()) fs.rmdirSync(folder);
    } catch {
      // It has other files.
    }
  }

  *#walk(folder: string, depth: number, known: Parts): Generator<Found | undefined> {
    const template = this.#template;
    const isLast = depth === template.depth - 1;
    try {
      const only = isLast ? undefined : template.nameAt(depth, known);
      if (only !== undefined) {
        if (statsOf(join(folder, only))?.isDirectory()) yield* this.#enter(join(folder, only), depth, known);
        return;
      }
      for (const entry of entriesOf(folder)) {
        const parts = !isLast && entry.isDirectory() ? template.read(depth, entry.name, known) : undefined;
        if (parts) yield* this.#enter(join(folder, entry.name), depth, parts);
        else yield isLast && entry.isFile() ? this.#identify(folder, entry.name, known) : undefined;
      }
    } catch (error) {
      if (!PASSED_OVER.includes(codeOf(error) ?? "")) throw fileError(`read "${folder}"`, error);
    }
  }

  *#enter(folder: string, depth: number, parts: Parts): Generator<Found | undefined> {
    if (this.#isExcluded(folder)) return;
    const key = this.#template.keyIn(parts);
    yield key === undefined ? undefined : { form: "folder", key };
    yield* this.#walk(folder, depth + 1, parts);
  }

  #identify(folder: string, name: string, known: Parts): Found | undefined {
    const template = this.#template;
    const rotated = readRotatedName(name);
    const parts = template.read(template.depth - 1, rotated?.live ?? name, known);
    if (!parts) return undefined;
    const [key = "", day] = [template.keyIn(parts), template.dayIn(parts)];
    const live = join(folder, rotated?.live ?? name);
    if (this.#isExcluded(live) || this.#isExcluded(join(folder, name))) return undefined;
    return rotated ? { ...rotated, live, key, day } : { form: "live", key, day };
  }

  /** The folders between the template's and a file, from the top. */
  #between(path: string): string[] {
    const folders: string[] = [];
    while (folders.length < this.#template.depth - 1) folders.unshift(dirname(folders[0] ?? path));
    return folders;
  }

  #isExcluded(path: string): boolean {
    return this.#excluded.some((other) => folded(path + sep).startsWith(other));
  }

  #makeTop(): void {
    const { folder } = this.#template;
    if (fs.statSync(folder, { bigint: true, throwIfNoEntry: false })?.isDirectory()) return;
    const missing = [folder];
    for (let above = dirname(folder); !fs.existsSync(above); above = dirname(above)) missing.unshift(above);
    for (const path of missing) {
      fs.mkdirSync(path);
      this.#top.add(dirname(path));
    }
  }
}

function statsOf(path: string): fs.BigIntStats | undefined {
  return fs.lstatSync(path, { bigint: true, throwIfNoEntry: false });
}

function inTheWay(path: string, stats: fs.BigIntStats, wanted: string): Error {
  return new Error(
    `"${basename(path)}" is ${stats.isSymbolicLink() ? "a symbolic link" : `not a ${wanted}`}`,
  );
}

/** Where a path leads, or will lead once it has been made. */
function realPath(given: string, links = 0): string {
  const path = resolve(given);
  try {
    return fs.realpathSync.native(path);
  } catch {
    const place = dirname(path) === path ? path : join(realPath(dirname(path), links), basename(path));
    try {
      return links < MOST_LINKS
        ? realPath(resolve(dirname(place), fs.readlinkSync(place)), links + 1)
        : place;
    } catch {
      return place;
    }
  }
}
