import { closeSync, fstatSync, ftruncateSync, openSync, readSync, statSync } from "node:fs";
import { say } from "./terminal.js";

/** Well above the longest line that one datagram can make. */
const LONGEST_LINE = 2 ** 20;
const NEWLINE = 0x0a;
const START = '{"';

/**
 * Removes the part of an event that a kill or a full disk left at the end of a file. Only for a source that
 * delivers again: that event was not acked. Any other unfinished line may be a user's own, and stays.
 */
export function removeTornLine(path: string): void {
  let fd: number | undefined;
  try {
    if (path === "-" || !statSync(path).isFile()) return;
    fd = openSync(path, "r+");
    const { size } = fstatSync(fd);
    const tail = Buffer.alloc(Math.min(size, LONGEST_LINE));
    readSync(fd, tail, 0, tail.length, size - tail.length);
    const torn = tail.subarray(tail.lastIndexOf(NEWLINE) + 1);
    if (torn.length === LONGEST_LINE || !isPartOfEvent(torn.toString()) || fstatSync(fd).size !== size)
      return;
    ftruncateSync(fd, size - torn.length);
    say(`removed an unfinished line of ${torn.length} bytes from the end of "${path}"`);
  } catch {
    // The writer reports a file that it cannot open, and starts a new line in one that can only be added to.
  } finally {
    if (fd !== undefined) closeSync(fd);
  }
}

function isPartOfEvent(text: string): boolean {
  if (text !== "{" && !text.startsWith(START)) return false;
  try {
    JSON.parse(text);
    return false;
  } catch {
    return true;
  }
}
