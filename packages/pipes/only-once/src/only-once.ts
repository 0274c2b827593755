import type { ReceiveChannel } from "@gopipes/channel";
import { type Item, Pipe, type Pipeline, type PipeOptions, type Stats } from "@gopipes/core";
import type { Key, KeyedOptions, KeyOption } from "@gopipes/core";
import { checkDuration, checkInteger, keyReader, type OwnOptionNames } from "@gopipes/core/author";
import { Sighting, Sightings } from "./sightings.js";

export interface OnlyOnceOptions<T> extends PipeOptions<T>, KeyOption<T, Key> {
  /** How many keys it remembers. Past that, the oldest is forgotten early. The default is a million. */
  readonly maxKeys?: number | undefined;
}

export interface OnlyOnceStats extends Stats {
  /** Keys in memory. */
  readonly keys: number;
  /** Keys forgotten early because of `maxKeys`. A repeat of one of them passes. */
  readonly evicted: number;
}

type Options<T> = KeyedOptions<T, Key, OnlyOnceOptions<T>>;

/** The sweep only frees memory: each item is judged by the exact time. */
const SWEEP_INTERVAL = 1000;

/**
 * Drops an item whose key was first seen less than `forgetTime` ago.
 *
 * @example
 * const fresh = OnlyOncePipe.newWithPipeline(events, 60_000, { key: (event) => event.message });
 */
export class OnlyOncePipe<T> extends Pipe<T, T> {
  protected static readonly pipeName = "OnlyOncePipe";
  protected static readonly pipeOptions: OwnOptionNames<OnlyOnceOptions<never>> = {
    key: true,
    maxKeys: true,
  };

  static new<T>(forgetTime: number, ...[options]: Options<T>): OnlyOncePipe<T> {
    return new OnlyOncePipe<T>(forgetTime, options).open();
  }

  static newWithChannel<T>(
    channel: ReceiveChannel<T>,
    forgetTime: number,
    ...[options]: Options<NoInfer<T>>
  ): OnlyOncePipe<T> {
    return new OnlyOncePipe<T>(forgetTime, options).borrow(channel);
  }

  static newWithPipeline<T>(
    prev: Pipeline<T>,
    forgetTime: number,
    ...[options]: Options<NoInfer<T>>
  ): OnlyOncePipe<T> {
    return new OnlyOncePipe<T>(forgetTime, options).follow(prev);
  }

  readonly #forgetTime: number;
  readonly #keyOf: (item: T) => Key;
  readonly #seen: Sightings<Key>;
  readonly #sweep = this.alarm(() => this.#expire(this.clock.now()), { background: true });

  private constructor(forgetTime: number, options: OnlyOnceOptions<T> = {}) {
    super(options);
    const { key, maxKeys = 1_000_000 } = options;
    this.#forgetTime = checkDuration("OnlyOncePipe forgetTime", forgetTime, { infinite: true });
    this.#keyOf = keyReader("OnlyOncePipe", key);
    this.#seen = new Sightings(checkInteger("OnlyOncePipe maxKeys", maxKeys, { min: 1, infinite: true }));
  }

  override stats(): OnlyOnceStats {
    return { ...super.stats(), keys: this.#seen.size, evicted: this.#seen.evicted };
  }

  protected onItem(item: Item<T, T>): void {
    const key = this.#keyOf(item.value);
    const now = this.clock.now();
    this.#seen.expire(now);
    const original = this.#seen.find(key);
    if (original) return item.dropAsDuplicateOf(original);

    const sighting = new Sighting(now + this.#forgetTime, item.hasReceipt);
    this.#seen.add(key, sighting);
    if (this.#sweep.time === Infinity) this.#expire(now);
    if (item.hasReceipt) {
      item.onSettled((outcome, error) => {
        // The source will deliver it again, and that must not count as a repeat.
        if (outcome === "nak") this.#seen.forget(key, sighting);
        sighting.settle(outcome, error);
      });
    }
    item.emit(item.value);
  }

  #expire(now: number): void {
    this.#seen.expire(now);
    this.#sweep.set(Math.max(this.#seen.nextExpiry, now + SWEEP_INTERVAL));
  }
}
