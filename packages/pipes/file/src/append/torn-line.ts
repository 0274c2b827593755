// The part of a line that a kill or a full disk leaves at the end of a file.
import { closeSync, constants, fstatSync, ftruncateSync, openSync, readSync, statSync } from "node:fs";
import { printable, warn } from "@gopipes/core/author";
import { lacksDescriptors } from "../file-error.js";
import { NEWLINE } from "./group.js";

/** A longer one stays. This is well above the longest line that one datagram can make. */
const LONGEST_LINE = 2 ** 20;

/** A file that cannot be read counts as torn: an empty line does less harm than two records joined. */
export function endsMidLine(path: string, size: number): boolean {
  if (size === 0) return false;
  const last = new Uint8Array(1);
  let fd: number | undefined;
  try {
    fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    readSync(fd, last, 0, 1, size - 1);
    return last[0] !== NEWLINE;
  } catch (error) {
    if (lacksDescriptors(error)) throw error;
    return true;
  } finally {
    if (fd !== undefined) closeSync(fd);
  }
}

/** Removes a last line that has no newline, if `isTorn` says so of its text. */
export function removeTornLine(path: string, isTorn: (text: string) => boolean): void {
  const fd = openToCut(path);
  if (fd === undefined) return;
  try {
    const { size } = fstatSync(fd);
    if (!endsMidLine(path, size)) return;
    const tail = Buffer.alloc(Math.min(size, LONGEST_LINE));
    readSync(fd, tail, 0, tail.length, size - tail.length);
    const line = tail.subarray(tail.lastIndexOf(NEWLINE) + 1);
    if (line.length === 0 || line.length === LONGEST_LINE || !isTorn(line.toString())) return;
    // Another process is writing that line.
    if (fstatSync(fd).size !== size) return;
    ftruncateSync(fd, size - line.length);
    warn(
      `removed an unfinished line of ${line.length} bytes from the end of "${printable(path)}"`,
      "GOPIPES_FILE",
    );
  } finally {
    closeSync(fd);
  }
}

function openToCut(path: string): number | undefined {
  try {
    return statSync(path, { bigint: true }).isFile() ? openSync(path, "r+") : undefined;
  } catch (error) {
    if (lacksDescriptors(error)) throw error;
    // The writer reports a file that it cannot open, and starts a new line in one that can only be added to.
    return undefined;
  }
}
