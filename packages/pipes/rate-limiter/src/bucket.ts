import { KeyedQueue } from "@gopipes/core/author";

export interface Rate {
  /** Tokens a second. */
  readonly limit: number;
  readonly burst: number;
}

/** Sums of fractions can fall a hair short of the whole token that they make. */
const ROUNDING_ERROR = 1e-9;

/** A token bucket. It starts full, and is refilled by the times that it is told. */
export class Bucket {
  #tokens: number;
  #time: number;

  constructor({ burst }: Rate, now: number) {
    this.#tokens = burst;
    this.#time = now;
  }

  tokensAt({ limit, burst }: Rate, now: number): number {
    if (limit === Infinity) return burst;
    return Math.min(burst, this.#tokens + (Math.max(now - this.#time, 0) * limit) / 1000);
  }

  /**
   * When `cost` tokens are there: `now` if they already are, and `Infinity` at a limit of 0. A cost above
   * the burst needs a full bucket, and taking it leaves a debt.
   */
  readyAt(rate: Rate, now: number, cost: number): number {
    const lacking = Math.min(cost, rate.burst) - this.tokensAt(rate, now);
    return lacking <= ROUNDING_ERROR || rate.limit === Infinity ? now : now + (lacking * 1000) / rate.limit;
  }

  /** Taking 0 fixes what has accrued so far, as must be done before the rate changes. */
  take(rate: Rate, now: number, cost: number): void {
    this.#tokens = this.tokensAt(rate, now) - (rate.limit === Infinity ? 0 : cost);
    this.#time = Math.max(now, this.#time);
  }
}

/** A bucket for each key. Past `maxKeys`, the key that has been quiet for longest starts afresh. */
export class Buckets<K> {
  /** Buckets that were forgotten before they had filled. */
  evicted = 0;
  readonly #quiet = new KeyedQueue<K, Bucket>();
  readonly #maxKeys: number;
  #lent = 0;
  #last: { readonly key: K; readonly bucket: Bucket } | undefined;

  constructor(maxKeys: number) {
    this.#maxKeys = maxKeys;
  }

  get size(): number {
    return this.#quiet.size + this.#lent;
  }

  get canLend(): boolean {
    return this.#lent < this.#maxKeys;
  }

  /** A key's bucket, until another key is used. */
  use(key: K, rate: Rate, now: number): Bucket {
    if (this.#last && this.#last.key === key) return this.#last.bucket;
    const bucket = this.lend(key, rate, now);
    this.takeBack(key, bucket);
    this.#last = { key, bucket };
    return bucket;
  }

  /** A key's bucket, which is not forgotten before `takeBack`. */
  lend(key: K, rate: Rate, now: number): Bucket {
    const bucket = this.#quiet.remove(key) ?? new Bucket(rate, now);
    // A full bucket is the same as a new one, so forgetting it changes nothing.
    if (this.#quiet.peek()?.tokensAt(rate, now) === rate.burst) this.#quiet.shift();
    else if (this.size === this.#maxKeys) {
      this.#quiet.shift();
      this.evicted++;
    }
    this.#lent++;
    return bucket;
  }

  takeBack(key: K, bucket: Bucket): void {
    this.#lent--;
    this.#quiet.push(key, bucket);
  }

  /** Fixes what those that are not lent have gained at `rate`, which is about to change. */
  accrue(rate: Rate, now: number): void {
    for (const bucket of this.#quiet.values()) bucket.take(rate, now, 0);
  }
}
