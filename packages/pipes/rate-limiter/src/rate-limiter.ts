import type { ReceiveChannel } from "@gopipes/channel";
import { type Item, type Key, Pipe, type Pipeline, type Stats, type WaitingOn } from "@gopipes/core";
import {
  checkBoolean,
  checkChoice,
  checkNumber,
  keyReader,
  type OwnOptionNames,
  printable,
  refuse,
  warn,
} from "@gopipes/core/author";
import { Arrivals } from "./arrivals.js";
import { Buckets, type Rate } from "./bucket.js";
import { KeyQueues } from "./key-queues.js";
import { Lateness } from "./lateness.js";
import { Lease } from "./lease.js";
import { checkBound, checkBudget, checkQueueBounds, checkRate, costReader } from "./options.js";
import type { Options, RateLimiterOptions } from "./options.js";
import { RefillTime } from "./refill-time.js";
import { OneItem, type Unpaid, type Waiting } from "./waiting.js";

export interface RateLimiterStats extends Stats {
  /** With `key`: the keys that have a bucket now. */
  readonly keys?: number;
  /** With `key`: keys that were forgotten because of `maxKeys`, and so start with a full bucket too soon. */
  readonly evicted?: number;
}

/**
 * A token bucket, as Go's `x/time/rate`: it holds up to `burst` tokens, starts full, and gains `limit` a
 * second. Tokens are spent when an item leaves.
 *
 * @example
 * const paced = RateLimiterPipe.newWithPipeline(events, 1_000, 100);
 */
export class RateLimiterPipe<T> extends Pipe<T, T> {
  protected static readonly pipeName = "RateLimiterPipe";
  protected static readonly pipeOptions: OwnOptionNames<RateLimiterOptions<never>> = {
    cost: true,
    whenLimited: true,
    overdraw: true,
    flushOnClose: true,
    key: true,
    arrivedAt: true,
    maxKeys: true,
    maxPerKey: true,
    maxBytesPerKey: true,
    maxHeld: true,
    overflow: true,
    budget: true,
    onOutage: true,
  };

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
  readonly #overdraws: boolean;
  readonly #flushesOnClose: boolean;
  readonly #arrivals: Arrivals<T> | undefined;
  readonly #time: RefillTime;
  readonly #buckets: Buckets<Key | undefined>;
  readonly #queues: KeyQueues<T> | undefined;
  readonly #waiting: Waiting<T>;
  readonly #lease: Lease | undefined;
  readonly #lateness = new Lateness();
  readonly #alarm = this.alarm(() => this.#lateness.rang(this.#time.now()));
  #rate: Rate;
  #inputEnded = false;

  private constructor(limit: number, burst: number, options: RateLimiterOptions<T> = {}) {
    super(options);
    const { cost, whenLimited = "wait", overdraw = false, flushOnClose = false } = options;
    const { key, maxKeys = 100_000, budget, onOutage = (error) => this.#warnOf(error) } = options;
    this.#rate = checkRate(limit, burst);
    this.#costOf = costReader<T>(cost);
    this.#polices = checkChoice("RateLimiterPipe whenLimited", whenLimited, ["wait", "drop"]) === "drop";
    this.#overdraws = checkBoolean("RateLimiterPipe overdraw", overdraw);
    this.#flushesOnClose = checkBoolean("RateLimiterPipe flushOnClose", flushOnClose);
    this.#keyOf = key === undefined ? key : keyReader("RateLimiterPipe", key);
    this.#arrivals = Arrivals.from(options);
    this.#time = new RefillTime(this.clock, this.#arrivals);
    this.#buckets = new Buckets(checkBound("maxKeys", maxKeys));
    const bounds = checkQueueBounds(options);
    this.#queues = key && !this.#polices ? new KeyQueues(this.#buckets, bounds, this.#time) : undefined;
    this.#waiting = this.#queues ?? new OneItem(this.#buckets, key !== undefined);
    checkBudget(options);
    this.#lease =
      budget &&
      new Lease(budget, this.clock, {
        onAnswer: () => this.act(() => {}),
        onOutage: (error) => this.stopped || onOutage(error),
        onFailure: (error) => this.stopped || this.fail(error),
      });
  }

  get limit(): number {
    return this.#rate.limit;
  }

  get burst(): number {
    return this.#rate.burst;
  }

  /** Changes the tokens gained a second, also for items that already wait. 0 stops the refill. */
  setLimit(limit: number): void {
    if (this.burst === 0 && limit !== Infinity)
      refuse("RateLimiterPipe limit", "Infinity while the burst is 0 (call setBurst first)", limit);
    this.#setRate(checkRate(limit, this.burst));
  }

  /** Changes the bucket's size, also for items that already wait. */
  setBurst(burst: number): void {
    this.#setRate(checkRate(this.limit, burst));
  }

  /**
   * For `ms` from now, nothing passes and no bucket gains a token. It never shortens an earlier pause.
   * `close()` waits for it up to its deadline, and `abort()` does not wait.
   *
   * @example
   * if (response.status === 429) paced.pause(1_000 * (Number(response.headers.get("retry-after")) || 1));
   */
  pause(ms: number): void {
    this.#time.pause(checkNumber("RateLimiterPipe pause ms", ms, { min: 0 }));
  }

  override stats(): RateLimiterStats {
    if (!this.#keyOf) return super.stats();
    return { ...super.stats(), keys: this.#buckets.size, evicted: this.#buckets.evicted };
  }

  protected override hasRoom(): boolean {
    return this.#waiting.hasRoom;
  }

  protected onItem(item: Item<T, T>): void {
    const unpaid = { item, cost: this.#costOf(item.value), key: this.#keyOf?.(item.value) };
    this.#arrivals?.note(item.value);
    if (this.#isTooLarge(unpaid)) return this.#dropTooLarge(unpaid);
    if (this.#paysAtOnce(unpaid)) return item.emit(item.value);
    this.#waiting.add(unpaid, this.#rate);
    // Nothing overflows while another item can leave.
    while (this.#queues?.overflows) if (!this.step()) this.#queues.shed(this.#rate).item.drop("overflow");
    this.step();
  }

  protected override step(): boolean {
    const waiting = this.#waiting;
    const { first } = waiting;
    if (!first) return false;
    if (this.#isTooLarge(first)) {
      this.#shift(this.#time.now());
      this.#dropTooLarge(first);
      return true;
    }
    if (!this.#polices && !this.wanted) return false;

    const { item, cost } = first;
    const now = this.#time.now();
    const wait = this.#waitFor(cost, now);
    if (wait > 0) return this.#limited(item, now, wait);
    if (this.#lease && !this.#lease.pay(cost)) {
      // A store that is away can take seconds to try, and a pipe that polices holds nothing up.
      return this.#polices && this.#lease.away && this.#limited(item, now, 0);
    }

    waiting.bucket(this.#rate, now).take(this.#rate, this.#lateness.leftAt(now, waiting.due), cost);
    this.#shift(now);
    item.emit(item.value);
    return true;
  }

  protected override onInputEnd(): void {
    this.#inputEnded = true;
  }

  protected override onClose(): void {
    if (this.#flushesOnClose) this.setLimit(Infinity);
  }

  /** While it takes more items, one of another key may yet pass. */
  protected override isStuck(): boolean {
    const { first } = this.#waiting;
    if (!first || (!this.#inputEnded && this.hasRoom())) return false;
    return this.#refillLeft(first.cost, this.#time.now()) === Infinity;
  }

  protected override waitingOn(): WaitingOn | undefined {
    const { first } = this.#waiting;
    if (!first) return undefined;
    if (this.#time.pauseLeft() > 0) return "pause";
    return this.wanted || this.#refillLeft(first.cost, this.#time.now()) > 0 ? "tokens" : "output";
  }

  protected override onRelease(): void {
    this.#lease?.close();
  }

  #warnOf(outage: Error | undefined): void {
    if (!outage) return;
    const name = printable(this.stats().name);
    warn(`${name} passes nothing until its budget is back: ${outage.message}`, "GOPIPES_OUTAGE");
  }

  #isTooLarge({ cost }: Unpaid<T>): boolean {
    return cost > this.#rate.burst && this.#rate.limit !== Infinity && !this.#overdraws;
  }

  /** The usual case, in which an item has nothing to wait for, needs no queue and no alarm. */
  #paysAtOnce({ key, cost }: Unpaid<T>): boolean {
    if (this.#queues || this.#lease || !this.wanted || this.#time.pauseLeft() > 0) return false;
    const rate = this.#rate;
    const now = this.#time.now();
    const bucket = this.#buckets.use(key, rate, now);
    if (bucket.readyAt(rate, now, cost) > now) return false;
    bucket.take(rate, now, cost);
    return true;
  }

  #dropTooLarge({ item, cost }: Unpaid<T>): void {
    item.drop("too-large", new RangeError(`it costs ${cost} tokens, and the burst is ${this.burst}`));
  }

  /** How much refill the first item's bucket still needs to pay `cost`, in milliseconds. */
  #refillLeft(cost: number, now: number): number {
    return this.#waiting.bucket(this.#rate, now).readyAt(this.#rate, now, cost) - now;
  }

  /** A wait that is too short to move the clock is none, or its alarm would ring for ever. */
  #waitFor(cost: number, now: number): number {
    const wait = Math.max(
      this.#time.pauseLeft() + this.#refillLeft(cost, now),
      this.#lease?.waitFor(cost) ?? 0,
    );
    if (wait === 0) return 0;
    const time = this.clock.now();
    return time + wait > time ? wait : 0;
  }

  /** An alarm that is set for an earlier time stays: it costs less to ring in vain than to be moved for each item. */
  #limited(item: Item<T, T>, now: number, wait: number): boolean {
    if (this.#polices) {
      this.#shift(now);
      item.drop("limited");
    } else if (this.clock.now() + wait < this.#alarm.time) {
      this.#lateness.expect(now + wait - this.#time.pauseLeft());
      this.#alarm.set(this.clock.now() + wait);
    }
    return this.#polices;
  }

  #shift(now: number): void {
    this.#waiting.shift(this.#rate, now);
    if (!this.#waiting.first) this.#clearAlarm();
  }

  #clearAlarm(): void {
    this.#alarm.set(Infinity);
    this.#lateness.clear();
  }

  #setRate(rate: Rate): void {
    this.#waiting.changeRate(this.#rate, rate, this.#time.now());
    this.#rate = rate;
    this.act(() => this.#clearAlarm());
  }
}
