import { fstatSync, type Stats, statSync } from "node:fs";

/** Whether two paths lead to one regular file, where `-` is standard output. Devices may be shared. */
export function sameFile(first: string, second: string): boolean {
  const [a, b] = [statsOf(first), statsOf(second)];
  return a !== undefined && b !== undefined && a.isFile() && a.ino === b.ino && a.dev === b.dev;
}

function statsOf(path: string): Stats | undefined {
  return path === "-" ? fstatSync(1) : statSync(path, { throwIfNoEntry: false });
}
