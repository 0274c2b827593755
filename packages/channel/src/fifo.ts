const SMALLEST = 4;
const KEPT_WHEN_EMPTY = 1024;

/** A first-in, first-out queue on a ring that doubles when it is full. */
export class Fifo<T> {
  length = 0;
  #head = 0;
  #ring = emptyRing<T>(SMALLEST);

  push(value: T): void {
    if (this.length === this.#ring.length) this.#grow();
    this.#ring[(this.#head + this.length++) & (this.#ring.length - 1)] = value;
  }

  /** The oldest value. Since `undefined` can be a value, check `length` first. */
  peek(): T {
    return this.#ring[this.#head] as T;
  }

  /** Removes the oldest value. The queue must not be empty. */
  shift(): T {
    const ring = this.#ring;
    const value = ring[this.#head] as T;
    ring[this.#head] = undefined;
    this.#head = (this.#head + 1) & (ring.length - 1);
    if (--this.length === 0 && ring.length > KEPT_WHEN_EMPTY) {
      this.#ring = emptyRing(SMALLEST);
      this.#head = 0;
    }
    return value;
  }

  #grow(): void {
    const ring = emptyRing<T>(this.length * 2);
    for (let i = 0; i < this.length; i++) ring[i] = this.#ring[(this.#head + i) & (this.length - 1)];
    this.#ring = ring;
    this.#head = 0;
  }
}

function emptyRing<T>(size: number): (T | undefined)[] {
  // oxlint-disable-next-line unicorn/no-new-array -- `Array.from({ length })` is many times slower
  return new Array<T | undefined>(size).fill(undefined);
}
