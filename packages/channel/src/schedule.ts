export interface Scheduled {
  due: number;
  /** Breaks ties, so that entries due together keep their order. */
  readonly serial: number;
  /** Its place in the schedule, which keeps this up to date; -1 for none. */
  index: number;
}

/** Entries by due time, in a binary heap. Any entry can be moved or removed in O(log n). */
export class Schedule<E extends Scheduled> {
  readonly #heap: E[] = [];

  get first(): E | undefined {
    return this.#heap[0];
  }

  /** Adds `entry`, or moves it. */
  set(entry: E, due: number): void {
    entry.due = due;
    if (entry.index < 0) entry.index = this.#heap.push(entry) - 1;
    this.#settle(entry);
  }

  /** The entry must be in the schedule. */
  remove(entry: E): void {
    const last = this.#heap.pop();
    if (last && last !== entry) {
      this.#heap[entry.index] = last;
      last.index = entry.index;
      this.#settle(last);
    }
    entry.index = -1;
  }

  #settle(entry: E): void {
    const heap = this.#heap;
    while (entry.index > 0) {
      const parent = heap[(entry.index - 1) >> 1];
      if (!parent || !isBefore(entry, parent)) break;
      this.#swap(entry, parent);
    }
    while (2 * entry.index + 1 < heap.length) {
      const left = heap[2 * entry.index + 1];
      const right = heap[2 * entry.index + 2];
      const child = left && right && isBefore(right, left) ? right : left;
      if (!child || !isBefore(child, entry)) break;
      this.#swap(entry, child);
    }
  }

  #swap(a: E, b: E): void {
    const { index } = a;
    this.#heap[(a.index = b.index)] = a;
    this.#heap[(b.index = index)] = b;
  }
}

function isBefore(a: Scheduled, b: Scheduled): boolean {
  return a.due < b.due || (a.due === b.due && a.serial < b.serial);
}
