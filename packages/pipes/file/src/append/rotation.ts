import * as fs from "node:fs";
import { basename, dirname } from "node:path";
import { codeOf, fileError } from "../file-error.js";
import type { Output } from "./output.js";

const STAMP = /^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d\.\d{3})Z$/;

/** Moves a full file aside, as `NAME.20250102T030405.678Z`. The names sort in the order of their making. */
export class Rotation {
  readonly bytes: number;
  readonly #path: string;
  /** The time in the latest name. Later names go on from it, even if the clock is set back. */
  #latest = -Infinity;

  /** Throws if `output`, which is open on `path`, could never be rotated. */
  constructor(path: string, bytes: number, output: Output) {
    this.bytes = bytes;
    this.#path = path;
    this.#attempt(() => {
      if (!output.isFile) throw new Error("it is not a regular file");
      const file = fs.realpathSync(path);
      const prefix = `${basename(file)}.`;
      fs.accessSync(dirname(file), fs.constants.W_OK);
      for (const name of fs.readdirSync(dirname(file))) {
        const time = name.startsWith(prefix) ? timeOf(name.slice(prefix.length)) : NaN;
        if (time > this.#latest) this.#latest = time;
      }
    });
  }

  /** Does nothing if something else has already moved the file that `output` is open on. */
  moveAside(output: Output, wallTime: number): void {
    this.#attempt(() => {
      const named = fs.statSync(this.#path, { bigint: true, throwIfNoEntry: false });
      const open = fs.fstatSync(output.fd, { bigint: true });
      if (named?.ino !== open.ino || named.dev !== open.dev) return;
      // A symbolic link stays, and leads to the new file.
      const file = fs.realpathSync(this.#path);
      fs.renameSync(file, this.#claimName(file, wallTime));
    });
  }

  /** `rename` overwrites, so the name is first taken with an empty file. */
  #claimName(file: string, wallTime: number): string {
    for (;;) {
      this.#latest = Math.max(this.#latest + 1, Math.floor(wallTime));
      const name = `${file}.${new Date(this.#latest).toISOString().replace(/[-:]/g, "")}`;
      try {
        fs.closeSync(fs.openSync(name, "wx"));
        return name;
      } catch (error) {
        if (codeOf(error) !== "EEXIST") throw error;
      }
    }
  }

  #attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      throw fileError(`rotate "${this.#path}"`, error);
    }
  }
}

function timeOf(stamp: string): number {
  return STAMP.test(stamp) ? Date.parse(stamp.replace(STAMP, "$1-$2-$3T$4:$5:$6Z")) : NaN;
}
