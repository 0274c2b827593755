// Node has no fcntl, so a descriptor that came from elsewhere is made non-blocking by other means.
import { type BigIntStats, constants, fstatSync, openSync, writeSync } from "node:fs";
import { Socket } from "node:net";
import { isatty } from "node:tty";
import { codeOf } from "../file-error.js";

export const WRITE_WITHOUT_BLOCKING = constants.O_WRONLY | constants.O_NONBLOCK | constants.O_NOCTTY;

/** Linux's device number for a terminal's master side, which makes a new terminal each time it is opened. */
const PTMX = 0x502n;

/**
 * In bigints, because Node's `realpathSync` looks at the last plain stat of any file. If that was of a pipe, it
 * stops following links, and the program's next import can fail.
 */
export function kindOf(fd: number): BigIntStats {
  return fstatSync(fd, { bigint: true });
}

/** Throws if `fd` is open only for reading. */
export function checkWritable(fd: number, stats: BigIntStats): void {
  try {
    if (!stats.isSocket()) writeSync(fd, new Uint8Array(0));
  } catch (error) {
    if (codeOf(error) === "EBADF") throw error;
  }
}

/** A descriptor for the same output whose writes never wait for a reader: a new one, or else `fd`. */
export function withoutBlocking(fd: number, stats: BigIntStats): number {
  const reopenable = stats.isFIFO() || (isatty(fd) && stats.rdev !== PTMX);
  try {
    // The best way: other processes that share `fd` do not see the change.
    if (reopenable && process.platform === "linux")
      return openSync(`/proc/self/fd/${fd}`, WRITE_WITHOUT_BLOCKING);
  } catch {
    // It may belong to another user, or there may be no /proc.
  }
  try {
    // Wrapping sets O_NONBLOCK. The wrapper stays idle and is never destroyed, which would close `fd`.
    if (stats.isFIFO() || stats.isSocket()) new Socket({ fd, readable: false, writable: true }).unref();
  } catch (error) {
    // The event loop already watches it, so it does not block.
    if (codeOf(error) !== "EEXIST") throw error;
  }
  return fd;
}
