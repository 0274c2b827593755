/**
 * The time by which chunks expire, in milliseconds. While datagrams come it follows their `receivedAt`, so a wait in a
 * queue does not count. Only while none comes does it go by the clock.
 */
export class ArrivalTime {
  #now = 0;
  /** The latest `receivedAt`, and what `now` was then. */
  #latest = -Infinity;
  #then = 0;
  #heard = false;

  get now(): number {
    return this.#now;
  }

  hear(receivedAt: number): void {
    this.#heard = true;
    if (receivedAt <= this.#latest || !Number.isFinite(receivedAt)) return;
    if (this.#latest > -Infinity) this.#now = Math.max(this.#now, this.#then + receivedAt - this.#latest);
    this.#latest = receivedAt;
    this.#then = this.#now;
  }

  /** Begins a span of the clock's time. */
  listen(): void {
    this.#heard = false;
  }

  /** Ends one. It counts if nothing came in it. */
  pass(span: number): void {
    if (!this.#heard) this.#now += span;
  }
}
