import { isUtf8 } from "node:buffer";
import { lstatSync, readdirSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { codeOf, fileError } from "../file-error.js";
import { version } from "./version.js";

export interface Entry {
  readonly path: string;
  /** Set where the name is not UTF-8, and so `path` neither opens it nor tells it from others. */
  readonly hexName?: string;
}

export interface Sighting {
  readonly version: string;
  /** Why the entry cannot be offered as a file. */
  readonly problem?: Error;
}

const DOT = 0x2e;

/** One pass over a folder, depth first and in the byte order of names. It holds nothing open. */
export class Walk {
  readonly #recursive: boolean;
  /** The next is last. */
  readonly #ahead: Entry[] = [];
  readonly #unreadable = new Set<string>();

  constructor(dir: string, recursive: boolean) {
    this.#recursive = recursive;
    try {
      this.#enter(dir);
    } catch (error) {
      throw fileError(`scan "${dir}"`, error);
    }
  }

  next(): Entry | undefined {
    return this.#ahead.pop();
  }

  putBack(entry: Entry): void {
    this.#ahead.push(entry);
  }

  /** What the entry is now: nothing if it has gone or is a folder, whose entries then come next. */
  look({ path, hexName }: Entry): Sighting | undefined {
    if (hexName) return unfit(path, `its name (${hexName} in hex) is not UTF-8`, "rename it");
    let isLink = false;
    try {
      const own = lstatSync(path, { bigint: true });
      isLink = own.isSymbolicLink();
      const stats = isLink ? statSync(path, { bigint: true }) : own;
      if (stats.isFile()) return { version: version(stats) };
      if (!stats.isDirectory()) return unfit(path, "it is not a regular file");
      if (this.#recursive && isLink) return unfit(path, "a symbolic link to a folder is not followed");
      if (this.#recursive) this.#enter(path);
      return undefined;
    } catch (error) {
      if (codeOf(error) === "ENOENT" && !isLink) return undefined;
      this.#unreadable.add(path);
      return unfit(path, error);
    }
  }

  /** Whether `path` is in a folder that could not be read, and so may well still be there. */
  couldNotSee(path: string): boolean {
    const folder = dirname(path);
    return folder !== path && (this.#unreadable.has(folder) || this.couldNotSee(folder));
  }

  #enter(folder: string): void {
    const names = readdirSync(folder, "buffer").filter((name) => name[0] !== DOT);
    for (const name of names.sort((a, b) => b.compare(a))) {
      const path = join(folder, name.toString());
      this.#ahead.push(isUtf8(name) ? { path } : { path, hexName: name.toString("hex") });
    }
  }
}

function unfit(path: string, cause: unknown, advice?: string): Sighting {
  const problem = fileError(`scan "${path}"`, cause, advice);
  return { version: problem.message, problem };
}
