import { type BigIntStats, fstatSync, statSync } from "node:fs";

/** Whether two paths lead to one regular file, where `-` is standard output. Devices may be shared. */
export function sameFile(first: string, second: string): boolean {
  const [a, b] = [statsOf(first), statsOf(second)];
  return a !== undefined && b !== undefined && a.isFile() && a.ino === b.ino && a.dev === b.dev;
}

/** In bigints: a plain stat of a pipe can make Node's next import fail, as its `realpathSync` looks at the last one. */
export function statsOf(file: string | number): BigIntStats | undefined {
  if (typeof file === "number" || file === "-") return fstatSync(file === "-" ? 1 : file, { bigint: true });
  return statSync(file, { bigint: true, throwIfNoEntry: false });
}
