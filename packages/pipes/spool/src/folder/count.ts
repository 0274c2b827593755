// A note of how many items are stored, so that their number is known when the database is lost. Only messages
// use it. It is not synced, and a spool works without it.
import * as fs from "node:fs";
import { join } from "node:path";
import { COUNT } from "./names.js";

/** Each note covers the last, so that a new one needs no room on the disk. */
const WIDTH = 16;

export class CountNote {
  readonly #fd: number | undefined;

  constructor(dir: string) {
    this.#fd = ifPossible(() => fs.openSync(join(dir, COUNT), fs.constants.O_WRONLY | fs.constants.O_CREAT));
  }

  write(count: number): void {
    const fd = this.#fd;
    if (fd !== undefined) ifPossible(() => fs.writeSync(fd, `${String(count).padStart(WIDTH)}\n`, 0));
  }

  close(): void {
    if (this.#fd !== undefined) fs.closeSync(this.#fd);
  }
}

export function readCountNote(dir: string): number | undefined {
  const note = ifPossible(() => fs.readFileSync(join(dir, COUNT), "latin1")) ?? "";
  return /^ *\d+\n$/.test(note) ? Number(note) : undefined;
}

function ifPossible<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
