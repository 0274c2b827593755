import type { BigIntStats } from "node:fs";

/** Changes when a file is written to or replaced, and stays when it is renamed. */
export function contentVersion({ dev, ino, size, mtimeNs }: BigIntStats): string {
  return `${dev}:${ino}:${size}:${mtimeNs}`;
}

/** Inodes are reused and `cp -p` sets `mtime`, so only `ctime` tells every file from its successor. */
export function version(stats: BigIntStats): string {
  return `${contentVersion(stats)}:${stats.ctimeNs}`;
}
