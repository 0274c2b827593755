import type { Outcome, Receipt } from "@gopipes/core";
import { KeyedQueue } from "@gopipes/core/author";

/** The first time that a key was seen. */
export class Sighting {
  readonly expires: number;
  /** While the first item is unsettled: the receipts of its duplicates. */
  #followers: Receipt[] | undefined;

  constructor(expires: number, unsettled: boolean) {
    this.expires = expires;
    this.#followers = unsettled ? [] : undefined;
  }

  onSettled(follower: Receipt): void {
    if (this.#followers) this.#followers.push(follower);
    else follower("ack");
  }

  /** Called once, and only on a sighting that was made `unsettled`. */
  settle(outcome: Outcome, error: unknown): void {
    const followers = this.#followers as Receipt[];
    this.#followers = undefined;
    for (const follower of followers) follower(outcome, error);
  }
}

/** The keys seen lately. All are kept for the same time, so the oldest is always the next to expire. */
export class Sightings<K> {
  /** Keys that were forgotten early, to make room. */
  evicted = 0;
  readonly #byKey = new KeyedQueue<K, Sighting>();
  readonly #maxKeys: number;

  constructor(maxKeys: number) {
    this.#maxKeys = maxKeys;
  }

  get size(): number {
    return this.#byKey.size;
  }

  get nextExpiry(): number {
    return this.#byKey.peek()?.expires ?? Infinity;
  }

  find(key: K): Sighting | undefined {
    return this.#byKey.get(key);
  }

  add(key: K, sighting: Sighting): void {
    if (this.size === this.#maxKeys) {
      this.#byKey.shift();
      this.evicted++;
    }
    this.#byKey.push(key, sighting);
  }

  /** Does nothing if the key has since expired and been seen anew. */
  forget(key: K, sighting: Sighting): void {
    if (this.find(key) === sighting) this.#byKey.remove(key);
  }

  expire(now: number): void {
    while (this.size > 0 && this.nextExpiry <= now) this.#byKey.shift();
  }
}
