import type { Line } from "./lines.js";

/** How long a 413 is remembered. One line, or a proxy that has since been mended, may have been its cause. */
const MEMORY = 60_000;

/** The lines that are ready to be sent. Batches that wait together are joined, and those too large for the server are cut. */
export class Backlog<L extends Line> {
  readonly #most: number;
  readonly #maxBytes: number;
  #lines: L[] = [];
  #learnt = { maxBytes: Infinity, until: -Infinity };

  constructor(most: number, maxBytes: number) {
    this.#most = most;
    this.#maxBytes = maxBytes;
  }

  get isEmpty(): boolean {
    return this.#lines.length === 0;
  }

  add(lines: readonly L[]): void {
    for (const line of lines) this.#lines.push(line);
  }

  /** The lines of the next request: at least one, whatever its size. */
  take(now: number): L[] {
    let room = this.#limit(now);
    const end = this.#lines.findIndex(({ size }, at) => ((room -= size) < 0 && at > 0) || at === this.#most);
    return this.#lines.splice(0, end < 0 ? Infinity : end);
  }

  /** Takes back the lines of a body of `size` bytes that was too large. They go first, in bodies of half that. */
  split(lines: readonly L[], size: number, now: number): void {
    this.#learnt = { maxBytes: Math.min(this.#limit(now), Math.ceil(size / 2)), until: now + MEMORY };
    this.#lines = [...lines, ...this.#lines];
  }

  #limit(now: number): number {
    return now < this.#learnt.until ? this.#learnt.maxBytes : this.#maxBytes;
  }
}
