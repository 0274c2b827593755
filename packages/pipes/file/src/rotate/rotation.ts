import * as fs from "node:fs";
import { dirname } from "node:path";
import type { Output } from "../append/output.js";
import { codeOf, fileError } from "../file-error.js";
import { rotatedPath, type Stamps } from "./names.js";

export const DAY = 86_400_000;

/** When a file is rotated. `Infinity` is never. */
export interface RotationRule {
  readonly bytes: number;
  readonly every: number;
}

export interface RotationSetting extends RotationRule {
  readonly stamps: Stamps;
  readonly onRotated: () => void;
}

/** The first multiple of `every` after `wallTime`. */
export function endOfPeriod(wallTime: number, every: number): number {
  return every === Infinity ? every : (Math.floor(wallTime / every) + 1) * every;
}

/** Where a symbolic link leads. The link stays when that file is rotated, and leads to the new one. */
export function behindLink(path: string): string {
  return fs.lstatSync(path, { bigint: true }).isSymbolicLink() ? fs.realpathSync(path) : path;
}

/** Moves a file aside, as `NAME.20250102T030405.678Z`. */
export class Rotation {
  /** By the wall clock; `undefined` until the file has been seen. */
  lastWrite: number | undefined;
  readonly #path: string;
  readonly #setting: RotationSetting;
  readonly #until: number;

  /** A period that ends at `until` or later is left to the file's owner to end. */
  constructor(path: string, setting: RotationSetting, until = Infinity) {
    this.#path = path;
    this.#setting = setting;
    this.#until = until;
  }

  get bytes(): number {
    return this.#setting.bytes;
  }

  /** The time from which the lines in the file are of an earlier period. */
  get dueAt(): number {
    const end = endOfPeriod(this.lastWrite ?? Infinity, this.#setting.every);
    return end < this.#until ? end : Infinity;
  }

  /** Throws if `output`, which is open on the path, could never be rotated. */
  adopt(output: Output, wallTime: number): void {
    this.attempt(() => {
      if (!output.isFile) throw new Error("it is not a regular file");
      fs.accessSync(dirname(behindLink(this.#path)), fs.constants.W_OK);
      this.lastWrite = Math.min(fs.fstatSync(output.fd).mtimeMs, wallTime);
    });
  }

  /** Says whether it did: something else may already have moved the file that `output` is open on. */
  moveAside(output: Output, wallTime: number): boolean {
    return this.attempt(() => {
      const named = fs.statSync(this.#path, { bigint: true, throwIfNoEntry: false });
      const open = fs.fstatSync(output.fd, { bigint: true });
      if (named?.ino !== open.ino || named.dev !== open.dev) return false;
      const file = behindLink(this.#path);
      const name = this.#claimName(file, wallTime);
      try {
        fs.renameSync(file, name);
      } catch (error) {
        fs.rmSync(name, { force: true });
        throw error;
      }
      this.#setting.onRotated();
      return true;
    });
  }

  attempt<R>(work: () => R): R {
    try {
      return work();
    } catch (error) {
      throw fileError(`rotate "${this.#path}"`, error);
    }
  }

  /** `rename` overwrites, so the name is first taken with an empty file. */
  #claimName(file: string, wallTime: number): string {
    for (;;) {
      const name = rotatedPath(file, this.#setting.stamps.next(wallTime));
      try {
        fs.closeSync(fs.openSync(name, "wx"));
        return name;
      } catch (error) {
        if (codeOf(error) !== "EEXIST") throw error;
      }
    }
  }
}
