// Invariants:
// - A key has a queue only while items of it wait. The queue then has the key's bucket on loan, so that it is not forgotten.
// - Every queue is in the schedule, at the time when its first item can pay. One that has just paid goes
//   behind all that are due already, so keys take turns at a slow reader.
import type { Key, Sizer } from "@gopipes/core";
import { checkInteger, Fifo, Schedule, type Scheduled } from "@gopipes/core/author";
import type { Bucket, Buckets, Rate } from "./bucket.js";
import type { QueueBounds } from "./options.js";
import type { RefillTime } from "./refill-time.js";
import type { Unpaid, Waiting } from "./waiting.js";

interface Entry<T> extends Unpaid<T> {
  /** The item's size when it came in, if there is a `maxBytesPerKey`. */
  readonly bytes: number;
}

interface Queue<T> extends Scheduled {
  readonly entries: Fifo<Entry<T>>;
  readonly bucket: Bucket;
  bytes: number;
  serial: number;
}

/** A queue for each key. Adding or removing an item takes O(log keys). */
export class KeyQueues<T> implements Waiting<T> {
  readonly #queues = new Map<Key | undefined, Queue<T>>();
  readonly #schedule = new Schedule<Queue<T>>();
  readonly #buckets: Buckets<Key | undefined>;
  readonly #bounds: QueueBounds;
  readonly #time: RefillTime;
  /** The one item that has come and found no place. */
  #blocked: Entry<T> | undefined;
  #queued = 0;
  #serial = 0;

  constructor(buckets: Buckets<Key | undefined>, bounds: QueueBounds, time: RefillTime) {
    this.#buckets = buckets;
    this.#bounds = bounds;
    this.#time = time;
  }

  get first(): Unpaid<T> | undefined {
    return this.#schedule.first?.entries.peek();
  }

  get due(): number {
    return this.#next.due;
  }

  get hasRoom(): boolean {
    const { overflow, maxHeld } = this.#bounds;
    return overflow !== "block" || (this.#blocked === undefined && this.#queued < maxHeld);
  }

  get #next(): Queue<T> {
    return this.#schedule.first as Queue<T>;
  }

  bucket(): Bucket {
    return this.#next.bucket;
  }

  add({ item, key, cost }: Unpaid<T>, rate: Rate): void {
    const bytes = this.#bounds.maxBytesPerKey === Infinity ? 0 : sizeOf(item.value);
    this.#blocked = { item, key, cost, bytes };
    this.#admit(rate, this.#time.now());
  }

  shift(rate: Rate, now: number): void {
    const queue = this.#next;
    const { key } = this.#takeFrom(queue);
    if (queue.entries.length > 0) {
      queue.serial = this.#serial++;
      queue.due = now;
      this.#place(queue, rate, now);
    } else {
      this.#schedule.remove(queue);
      this.#queues.delete(key);
      this.#buckets.takeBack(key, queue.bucket);
    }
    this.#admit(rate, now);
  }

  /** Whether an item has found no place, and the overflow policy is to drop one. */
  get overflows(): boolean {
    return this.#blocked !== undefined && this.#bounds.overflow !== "block";
  }

  /** While it `overflows`: removes the item that the policy gives up. No key loses one for another's sake. */
  shed(rate: Rate): Unpaid<T> {
    const newest = this.#blocked as Entry<T>;
    const queue = this.#queues.get(newest.key);
    if (!queue || this.#bounds.overflow === "drop-newest") {
      this.#blocked = undefined;
      return newest;
    }
    const now = this.#time.now();
    const oldest = this.#takeFrom(queue);
    this.#admit(rate, now);
    this.#place(queue, rate, now);
    return oldest;
  }

  changeRate(from: Rate, to: Rate, now: number): void {
    this.#buckets.accrue(from, now);
    for (const queue of this.#queues.values()) {
      queue.bucket.take(from, now, 0);
      this.#place(queue, to, now);
    }
  }

  #admit(rate: Rate, now: number): void {
    const entry = this.#blocked;
    if (!entry) return;
    const known = this.#queues.get(entry.key);
    if (!this.#hasPlaceIn(known)) return;
    const queue = known ?? this.#open(entry.key, rate, now);
    this.#blocked = undefined;
    this.#queued++;
    queue.bytes += entry.bytes;
    queue.entries.push(entry);
    if (!known) this.#place(queue, rate, now);
  }

  #hasPlaceIn(queue: Queue<T> | undefined): boolean {
    const { maxHeld, maxPerKey, maxBytesPerKey } = this.#bounds;
    if (this.#queued >= maxHeld) return false;
    return queue ? queue.entries.length < maxPerKey && queue.bytes < maxBytesPerKey : this.#buckets.canLend;
  }

  #open(key: Key | undefined, rate: Rate, now: number): Queue<T> {
    const bucket = this.#buckets.lend(key, rate, now);
    const entries = new Fifo<Entry<T>>();
    const queue = { entries, bucket, bytes: 0, serial: this.#serial++, due: now, index: -1 };
    this.#queues.set(key, queue);
    return queue;
  }

  #takeFrom(queue: Queue<T>): Entry<T> {
    const entry = queue.entries.shift();
    this.#queued--;
    queue.bytes -= entry.bytes;
    return entry;
  }

  /** A queue that was due, and still is, keeps its turn. */
  #place(queue: Queue<T>, rate: Rate, now: number): void {
    const ready = queue.bucket.readyAt(rate, now, queue.entries.peek().cost);
    this.#schedule.set(queue, ready > now ? ready : Math.min(queue.due, now));
  }
}

function sizeOf(item: unknown): number {
  const size = (item as Sizer | undefined)?.size as number;
  return checkInteger("With maxBytesPerKey, an item's size", size, { min: 0 });
}
