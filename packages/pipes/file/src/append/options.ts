import type { PipeOptions } from "@gopipes/core";
import {
  checkBoolean,
  checkChoice,
  checkFunction,
  checkInteger,
  type OwnOptionNames,
  refuse,
  warn,
} from "@gopipes/core/author";
import type { ArchiveRule } from "../rotate/archive.js";
import type { RotationRule } from "../rotate/rotation.js";
import type { FileRecord } from "./group.js";

export interface FileAppendOptions<T = FileRecord> extends PipeOptions<T> {
  /** The most bytes in one file. Before a record that would pass it, the file is renamed and begun anew. */
  readonly rotate?: number | undefined;
  /** Rotates a file that has lines at each multiple of this many milliseconds of UTC time, such as each midnight. */
  readonly rotateEvery?: number | undefined;
  /** Whether rotated files are replaced by their gzip. */
  readonly compress?: boolean | undefined;
  /** How many rotated files to keep. Older ones are deleted. */
  readonly keep?: number | undefined;
  /** Whether a record is on disk before it is finished. By default, only a write with a receipt is synced. */
  readonly sync?: boolean | undefined;
  /** Whether a full disk fails the pipe, the default, or holds its senders back until there is room. */
  readonly whenFull?: "fail" | "wait" | undefined;
  /**
   * With `"wait"`: gets the error when the disk is full, and `undefined` when it has room. The default is a
   * warning.
   */
  readonly onOutage?: ((error: Error | undefined) => void) | undefined;
  /**
   * At the start, gets the file's last line if that has no newline, and says whether to remove it. Give it where the
   * source delivers again what was not acked, as the whole line then follows.
   */
  readonly removeTornLine?: ((text: string) => boolean) | undefined;
}

export const APPEND_OPTIONS: OwnOptionNames<FileAppendOptions<never>> = {
  rotate: true,
  rotateEvery: true,
  compress: true,
  keep: true,
  sync: true,
  whenFull: true,
  onOutage: true,
  removeTornLine: true,
};

/** The options, checked. */
export interface Settings {
  readonly rotation: RotationRule | undefined;
  readonly archive: ArchiveRule | undefined;
  readonly sync: boolean | undefined;
  readonly waitsForRoom: boolean;
  readonly onOutage: (error: Error | undefined) => void;
  readonly isTorn: FileAppendOptions["removeTornLine"];
}

export function settingsOf(
  kind: string,
  options: Omit<FileAppendOptions, keyof PipeOptions<never>>,
): Settings {
  const { sync, compress = false, whenFull = "fail", onOutage = warnOfOutage, removeTornLine } = options;
  const limit = (name: "rotate" | "rotateEvery" | "keep"): number =>
    options[name] === undefined ? Infinity : checkInteger(`${kind} ${name}`, options[name], { min: 1 });
  const [bytes, every, keep] = [limit("rotate"), limit("rotateEvery"), limit("keep")];
  const rotates = Math.min(bytes, every) < Infinity;
  const archives = checkBoolean(`${kind} compress`, compress) || keep < Infinity;
  if (archives && !rotates)
    refuse(`${kind} ${compress ? "compress" : "keep"}`, "given with rotate or rotateEvery", compress || keep);
  return {
    rotation: rotates ? { bytes, every } : undefined,
    archive: archives ? { keep, compress } : undefined,
    sync: sync === undefined ? sync : checkBoolean(`${kind} sync`, sync),
    waitsForRoom: checkChoice(`${kind} whenFull`, whenFull, ["fail", "wait"]) === "wait",
    onOutage: checkFunction(`${kind} onOutage`, onOutage),
    isTorn:
      removeTornLine === undefined ? undefined : checkFunction(`${kind} removeTornLine`, removeTornLine),
  };
}

function warnOfOutage(error: Error | undefined): void {
  if (error) warn(`${error.message}; records wait until there is room`, "GOPIPES_OUTAGE");
}
