// The names that rotation gives. Nothing with another name is ever compressed or deleted.
import { basename, dirname, join } from "node:path";

const STAMP = /^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d\.\d{3})Z$/;
const ROTATED = /^(.+)\.(\d{8}T\d{6}\.\d{3}Z)(\.gz|\.tmp)?$/s;

/** The most bytes that any of these names adds to a file's own. */
export const LONGEST_SUFFIX = "..20250102T030405.678Z.tmp".length;

export interface RotatedName {
  /** The name that the file had before. */
  readonly live: string;
  readonly time: number;
  /** `unfinished` is a compressed copy that is still being written, or that a kill has left. */
  readonly form: "plain" | "compressed" | "unfinished";
}

export function rotatedPath(live: string, time: number): string {
  return `${live}.${stampOf(time)}`;
}

export function compressedPath(rotated: string): string {
  return `${rotated}.gz`;
}

/** A dot file, so that no pattern for the rotated files takes it in. */
export function unfinishedPath(rotated: string): string {
  return join(dirname(rotated), `.${basename(rotated)}.tmp`);
}

export function readRotatedName(name: string): RotatedName | undefined {
  const [, live, stamp = "", ending] = ROTATED.exec(name) ?? [];
  if (live === undefined) return undefined;
  const time = Date.parse(stamp.replace(STAMP, "$1-$2-$3T$4:$5:$6Z"));
  if (Number.isNaN(time) || stampOf(time) !== stamp) return undefined;
  if (ending !== ".tmp") return { live, time, form: ending ? "compressed" : "plain" };
  return live.startsWith(".") ? { live: live.slice(1), time, form: "unfinished" } : undefined;
}

function stampOf(time: number): string {
  return new Date(time).toISOString().replace(/[-:]/g, "");
}

/** The times in new names. Each is after all before it, even if the clock is set back, so the names sort. */
export class Stamps {
  #latest = -Infinity;

  note(time: number): void {
    this.#latest = Math.max(this.#latest, time);
  }

  next(wallTime: number): number {
    return (this.#latest = Math.max(this.#latest + 1, Math.floor(wallTime)));
  }
}
