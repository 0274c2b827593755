import { KeyedQueue } from "./keyed-queue.js";

/** Waiters in the order they came. A line of one, the usual case, allocates nothing. */
export class Line<W extends object> {
  first: W | undefined;
  #rest: KeyedQueue<W, W> | undefined;

  join(waiter: W): void {
    if (this.first === undefined) this.first = waiter;
    else (this.#rest ??= new KeyedQueue()).push(waiter, waiter);
  }

  shift(): W | undefined {
    const waiter = this.first;
    this.first = this.#rest?.shift();
    return waiter;
  }

  /** Does nothing if `waiter` is not in the line. */
  leave(waiter: W): void {
    if (this.first === waiter) this.shift();
    else this.#rest?.remove(waiter);
  }
}
