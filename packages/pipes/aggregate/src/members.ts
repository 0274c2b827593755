import { createHash } from "node:crypto";

/** A longer member is kept as its digest, which has 44 characters and so equals no member that is kept whole. */
const LONGEST = 43;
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

function shortened(member: string): string {
  return member.length > LONGEST ? createHash("sha256").update(member).digest("base64") : member;
}
