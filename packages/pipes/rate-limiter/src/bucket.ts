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

  /** When `cost` tokens are there: `now` if they already are, and `Infinity` at a limit of 0. */
  readyAt(rate: Rate, now: number, cost: number): number {
    const lacking = cost - this.tokensAt(rate, now);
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
  readonly #byKey = new KeyedQueue<K, Bucket>();
  readonly #maxKeys: number;
  #last: { readonly key: K; readonly bucket: Bucket } | undefined;

  constructor(maxKeys: number) {
    this.#maxKeys = maxKeys;
  }

  use(key: K, rate: Rate, now: number): Bucket {
    if (this.#last && this.#last.key === key) return this.#last.bucket;
    const bucket = this.#byKey.remove(key) ?? new Bucket(rate, now);
    // A full bucket is the same as a new one, so forgetting it changes nothing.
    if (this.#byKey.size === this.#maxKeys || this.#byKey.peek()?.tokensAt(rate, now) === rate.burst) {
      this.#byKey.shift();
    }
    this.#byKey.push(key, bucket);
    this.#last = { key, bucket };
    return bucket;
  }

  all(): Iterable<Bucket> {
    return this.#byKey.values();
  }
}
