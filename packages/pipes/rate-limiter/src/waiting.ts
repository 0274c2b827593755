import type { Item, Key } from "@gopipes/core";
import type { Bucket, Buckets, Rate } from "./bucket.js";

/** An item that has yet to pay. */
export interface Unpaid<T> {
  readonly item: Item<T, T>;
  readonly key: Key | undefined;
  readonly cost: number;
}

/** Where a pipe's items wait, and which is next. */
export interface Waiting<T> {
  /** No other item has its tokens before this one. */
  readonly first: Unpaid<T> | undefined;
  /** The first item did not have its tokens before this time. */
  readonly due: number;
  readonly hasRoom: boolean;
  /** The first item's bucket. */
  bucket(rate: Rate, now: number): Bucket;
  add(unpaid: Unpaid<T>, rate: Rate): void;
  /** Removes the first item, once it has paid or is to be dropped. */
  shift(rate: Rate, now: number): void;
  changeRate(from: Rate, to: Rate, now: number): void;
}

/** For a pipe that has no keys, or that polices: nothing can overtake, so it holds one item. */
export class OneItem<T> implements Waiting<T> {
  first: Unpaid<T> | undefined;
  readonly due = -Infinity;
  readonly #buckets: Buckets<Key | undefined>;
  readonly #isKeyed: boolean;

  constructor(buckets: Buckets<Key | undefined>, isKeyed: boolean) {
    this.#isKeyed = isKeyed;
    this.#buckets = buckets;
  }

  get hasRoom(): boolean {
    return this.first === undefined;
  }

  bucket(rate: Rate, now: number): Bucket {
    return this.#buckets.use(this.first?.key, rate, now);
  }

  add(unpaid: Unpaid<T>): void {
    this.first = unpaid;
  }

  shift(): void {
    this.first = undefined;
  }

  changeRate(from: Rate, _to: Rate, now: number): void {
    // A bucket that has not been used yet starts with the old burst.
    if (!this.#isKeyed) this.bucket(from, now);
    this.#buckets.accrue(from, now);
  }
}
