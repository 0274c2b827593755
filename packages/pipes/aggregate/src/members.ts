import { shortened } from "./shortened.js";

/** About what a `Set` and a string take, besides the characters. */
const OVERHEAD = 56;

/** The members of one set in one interval. */
export class Members {
  readonly #seen = new Set<string>();

  get size(): number {
    return this.#seen.size;
  }

  has(member: string): boolean {
    return this.#seen.has(shortened(member));
  }

  /** Gives how many more bytes it now takes. */
  add(member: string): number {
    const short = shortened(member);
    if (this.#seen.has(short)) return 0;
    this.#seen.add(detached(short));
    return OVERHEAD + short.length;
  }
}

/** A copy of a text that was cut from a datagram's. The original would keep all of that in memory. */
function detached(text: string): string {
  return JSON.parse(JSON.stringify(text)) as string;
}
