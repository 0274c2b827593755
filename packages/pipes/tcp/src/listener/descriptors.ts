// Connections must not take the last descriptors: the files and outputs behind the listener need some too.
import { readFileSync } from "node:fs";

/** About what Node itself keeps open. */
const RUNTIME = 32;
const SHARE = 3 / 4;

/** The connections of all listeners, and the most that they may be. Only Linux tells the limit. */
export class Descriptors {
  static #ofProcess: Descriptors | undefined;

  static get ofProcess(): Descriptors {
    return (this.#ofProcess ??= new Descriptors());
  }

  readonly limit = readLimit();
  readonly most = Math.max(1, Math.floor((this.limit - RUNTIME) * SHARE));
  used = 0;
}

function readLimit(): number {
  try {
    return Number(/^Max open files +(\d+)/m.exec(readFileSync("/proc/self/limits", "utf8"))?.[1] ?? Infinity);
  } catch {
    return Infinity;
  }
}
