import { KeyedQueue } from "./keyed-queue.js";

/** Waiters in the order they came. A line of one, the usual case, allocates nothing. */
export class Line<W extends object> {
  first: W | undefined;
  /** Called when a `leave` finds the line empty, or empties it. It must not call a waiter. */
  onDeserted: (() => void) | undefined;
  #rest: KeyedQueue<W, W> | undefined;

  get size(): number {
    return this.first === undefined ? 0 : 1 + (this.#rest?.size ?? 0);
  }

  join(waiter: W): void {
    if (this.first === undefined) this.first = waiter;
    else (this.#rest ??= new KeyedQueue()).push(waiter, waiter);
  }

  shift(): W | undefined {
    const waiter = this.first;
    this.first = this.#rest?.shift();
    return waiter;
  }

  /** `waiter` need not be in the line. */
  leave(waiter: W): void {
    if (this.first === waiter) this.shift();
    else this.#rest?.remove(waiter);
    if (this.first === undefined) this.onDeserted?.();
  }
}
