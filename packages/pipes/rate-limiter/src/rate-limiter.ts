import type { ReceiveChannel } from "@gopipes/channel";
import { type Item, type Key, Pipe, type Pipeline, type WaitingOn } from "@gopipes/core";
import {
  checkChoice,
  checkFunction,
  checkInteger,
  hasMethods,
  keyReader,
  printable,
  refuse,
  warn,
} from "@gopipes/core/author";
import { Arrivals } from "./arrivals.js";
import { type Bucket, Buckets, type Rate } from "./bucket.js";
import { Lease } from "./lease.js";
import { checkRate, costReader, type Options, type RateLimiterOptions } from "./options.js";

/** Timers ring late. Up to this much of that is not held against the item, or the rate would sag. */
const FORGIVEN_LATENESS = 5;

/**
 * A token bucket, as Go's `x/time/rate`: it holds up to `burst` tokens, starts full, and gains
 * `limit` a second. An item pays when it leaves.
 *
 * @example
 * const paced = RateLimiterPipe.newWithPipeline(events, 1_000, 100);
 */
export class RateLimiterPipe<T> extends Pipe<T, T> {
  static new<T>(limit: number, burst: number, ...[options]: Options<T>): RateLimiterPipe<T> {
    return new RateLimiterPipe<T>(limit, burst, options).open();
  }

  static newWithChannel<T>(
    channel: ReceiveChannel<T>,
    limit: number,
    burst: number,
    ...[options]: Options<NoInfer<T>>
  ): RateLimiterPipe<T> {
    return new RateLimiterPipe<T>(limit, burst, options).borrow(channel);
  }

  static newWithPipeline<T>(
    prev: Pipeline<T>,
    limit: number,
    burst: number,
    ...[options]: Options<NoInfer<T>>
  ): RateLimiterPipe<T> {
    return new RateLimiterPipe<T>(limit, burst, options).follow(prev);
  }

  readonly #costOf: (item: T) => number;
  readonly #keyOf: ((item: T) => Key) | undefined;
  readonly #polices: boolean;
  readonly #arrivals: Arrivals<T> | undefined;
  readonly #buckets: Buckets<Key | undefined>;
  readonly #lease: Lease | undefined;
  readonly #alarm = this.alarm(() => (this.#rang = true));
  #rate: Rate;
  // The one item that waits.
  #item: Item<T, T> | undefined;
  #cost = 0;
  #key: Key | undefined;
  #due = Infinity;
  #rang = false;

  private constructor(limit: number, burst: number, options: RateLimiterOptions<T> = {}) {
    super(options);
    const { cost, whenLimited = "wait", key, maxKeys = 100_000, budget, onOutage } = options;
    this.#rate = checkRate(limit, burst);
    this.#costOf = costReader<T>(cost);
    this.#polices = checkChoice("RateLimiterPipe whenLimited", whenLimited, ["wait", "drop"]) === "drop";
    this.#keyOf = key === undefined ? key : keyReader("RateLimiterPipe", key);
    this.#arrivals = Arrivals.from(options);
    this.#buckets = new Buckets(checkInteger("RateLimiterPipe maxKeys", maxKeys, { min: 1, infinite: true }));
    if (key && !this.#polices) {
      refuse(
        "RateLimiterPipe whenLimited",
        '"drop" when key is given, or one key would hold up all',
        whenLimited,
      );
    }
    if (
      budget !== undefined &&
      typeof budget !== "function" &&
      !hasMethods(budget, "currentReservoir", "incrementReservoir")
    ) {
      refuse("RateLimiterPipe budget", "a bottleneck limiter, or a function that makes one", budget);
    }
    if (onOutage !== undefined) checkFunction("RateLimiterPipe onOutage", onOutage);
    const tell = onOutage ?? ((error) => this.#warnOf(error));
    this.#lease =
      budget &&
      new Lease(budget, this.clock, {
        onAnswer: () => this.act(() => {}),
        onOutage: (error) => this.stopped || tell(error),
        onFailure: (error) => this.stopped || this.fail(error),
      });
  }

  get limit(): number {
    return this.#rate.limit;
  }

  get burst(): number {
    return this.#rate.burst;
  }

  /** Changes the tokens gained a second, also for an item that already waits. 0 stops the refill. */
  setLimit(limit: number): void {
    this.#setRate(checkRate(limit, this.burst));
  }

  /** Changes the bucket's size, also for an item that already waits. */
  setBurst(burst: number): void {
    this.#setRate(checkRate(this.limit, burst));
  }

  protected onItem(item: Item<T, T>): void {
    this.#cost = this.#costOf(item.value);
    this.#key = this.#keyOf?.(item.value);
    this.#arrivals?.note(item.value);
    this.#item = item;
    this.step();
  }

  protected override step(): boolean {
    const item = this.#item;
    const rang = this.#rang;
    this.#rang = false;
    if (!item) return false;
    const rate = this.#rate;
    const cost = this.#cost;
    if (cost > rate.burst && rate.limit !== Infinity) {
      this.#letGo(item).drop(
        "too-large",
        new RangeError(`it costs ${cost} tokens, and the burst is ${rate.burst}`),
      );
      return true;
    }
    if (!this.#polices && !this.wanted) return false;

    const now = this.#now();
    const bucket = this.#bucket(now);
    const due = Math.max(bucket.readyAt(rate, now, cost), this.#lease?.readyAt(now, cost) ?? now);
    if (due > now) return this.#limited(item, due);
    if (this.#lease && !this.#lease.pay(now, cost)) {
      // A store that is away can take seconds to try, and a pipe that polices holds nothing up.
      return this.#polices && this.#lease.away && this.#limited(item, now);
    }

    bucket.take(rate, rang ? Math.max(this.#due, now - FORGIVEN_LATENESS) : now, cost);
    this.#letGo(item).emit(item.value);
    return true;
  }

  protected override isStuck(): boolean {
    const now = this.#now();
    return this.#item !== undefined && this.#bucket(now).readyAt(this.#rate, now, this.#cost) === Infinity;
  }

  protected override waitingOn(): WaitingOn | undefined {
    if (!this.#item) return undefined;
    const now = this.#now();
    return this.wanted || this.#bucket(now).readyAt(this.#rate, now, this.#cost) > now ? "tokens" : "output";
  }

  #now(): number {
    return (this.#arrivals ?? this.clock).now();
  }

  protected override onRelease(): void {
    this.#lease?.close();
  }

  #warnOf(outage: Error | undefined): void {
    if (!outage) return;
    const name = printable(this.stats().name);
    warn(`${name} passes nothing until its budget is back: ${outage.message}`, "GOPIPES_OUTAGE");
  }

  #bucket(now: number): Bucket {
    return this.#buckets.use(this.#key, this.#rate, now);
  }

  #limited(item: Item<T, T>, due: number): boolean {
    if (this.#polices) this.#letGo(item).drop("limited");
    else if (this.#alarm.time === Infinity) this.#alarm.set((this.#due = due));
    return this.#polices;
  }

  #letGo(item: Item<T, T>): Item<T, T> {
    this.#item = undefined;
    this.#alarm.set(Infinity);
    return item;
  }

  #setRate(rate: Rate): void {
    const now = this.#now();
    this.#bucket(now);
    for (const bucket of this.#buckets.all()) bucket.take(this.#rate, now, 0);
    this.#rate = rate;
    this.act(() => this.#alarm.set(Infinity));
  }
}
