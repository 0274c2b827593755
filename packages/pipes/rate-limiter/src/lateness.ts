/** Timers ring late. Up to this much of that is not held against an item, or the rate would sag. */
const FORGIVEN = 5;

/** How late a pipe's alarm was. All times are those of the refill. */
export class Lateness {
  #due = Infinity;
  #rangAt = -Infinity;
  #late = 0;

  expect(due: number): void {
    this.#due = due;
  }

  rang(now: number): void {
    this.#rangAt = now;
    this.#late = now - this.#due;
  }

  clear(): void {
    this.#rangAt = -Infinity;
  }

  /** When an item that leaves `now` counts as having left. A wait for the reader is not forgiven. */
  leftAt(now: number, due: number): number {
    if (now - this.#rangAt > FORGIVEN) return now;
    return now - Math.max(Math.min(this.#late, this.#rangAt - due, FORGIVEN), 0);
  }
}
