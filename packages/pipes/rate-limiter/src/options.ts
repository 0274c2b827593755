import type { Overflow } from "@gopipes/channel";
import type { Dataer, Key, PipeOptions, Sizer } from "@gopipes/core";
import {
  checkChoice,
  checkFunction,
  checkInteger,
  checkNumber,
  hasMethods,
  refuse,
} from "@gopipes/core/author";
import type { Rate } from "./bucket.js";
import type { Budget, RemoteBudget } from "./budget.js";

/** What an item costs: one token, its `size`, or what a function says. */
export type Cost<T> = "item" | ([T] extends [Sizer] ? "size" : never) | ((item: T) => number);

export interface RateLimiterOptions<T> extends PipeOptions<T> {
  /** The default is `"item"`. For items with `data` and `size` it must be given, as either could be meant. */
  readonly cost?: Cost<T> | undefined;
  /** Whether an item with no tokens waits for them, the default, or is dropped as `limited`. */
  readonly whenLimited?: "wait" | "drop" | undefined;
  /** Lets an item that costs more than `burst` pass when the bucket is full, and leave a debt. By default it is `too-large`. */
  readonly overdraw?: boolean | undefined;
  /** Has `close()` set the limit to `Infinity`, so that the waiting items can leave before the deadline. */
  readonly flushOnClose?: boolean | undefined;
  /** Gives each key a bucket of its own, and with `"wait"` a queue of its own. */
  readonly key?: ((item: T) => Key) | undefined;
  /**
   * With `"drop"`: gives the time at which an item arrived, in milliseconds, so that items that come out of a
   * queue together do not look like a burst.
   */
  readonly arrivedAt?: ((item: T) => number) | undefined;
  /** How many keys have a bucket at one time. The default is 100,000. */
  readonly maxKeys?: number | undefined;
  /** With `key` and `"wait"`: how many items fit in one key's queue. The default is 1,000. */
  readonly maxPerKey?: number | undefined;
  /** For items with a `size`, such as packets: a key's queue is also full once their sizes add up to this. */
  readonly maxBytesPerKey?: number | undefined;
  /** With `key` and `"wait"`: how many items wait in all. The default is 10,000. */
  readonly maxHeld?: number | undefined;
  /**
   * When there is no room for an item: hold the sender back, the default, or drop an item with its key as
   * `overflow`.
   */
  readonly overflow?: Overflow | undefined;
  /**
   * A `bottleneck` limiter whose reservoir every item must also draw on. For one on Redis, give a function
   * that makes it: the pipe then outlasts an outage, makes a new one after each fault, and disconnects it.
   */
  readonly budget?: Budget | (() => RemoteBudget) | undefined;
  /**
   * Gets the error when the budget's Redis goes away, and `undefined` when it is back. The default is a
   * warning.
   */
  readonly onOutage?: ((error: Error | undefined) => void) | undefined;
}

/** A factory's last argument. */
export type Options<T, Given = RateLimiterOptions<T>> = [T] extends [Dataer & Sizer]
  ? [options: Given & { readonly cost: NonNullable<unknown> }]
  : [options?: Given];

export interface QueueBounds {
  readonly maxPerKey: number;
  readonly maxBytesPerKey: number;
  readonly maxHeld: number;
  readonly overflow: Overflow;
}

export function checkBound(name: string, bound: number): number {
  return checkInteger(`RateLimiterPipe ${name}`, bound, { min: 1, infinite: true });
}

export function checkQueueBounds<T>(options: RateLimiterOptions<T>): QueueBounds {
  const { maxPerKey = 1000, maxBytesPerKey = Infinity, maxHeld = 10_000, overflow = "block" } = options;
  return {
    maxPerKey: checkBound("maxPerKey", maxPerKey),
    maxBytesPerKey: checkBound("maxBytesPerKey", maxBytesPerKey),
    maxHeld: checkBound("maxHeld", maxHeld),
    overflow: checkChoice("RateLimiterPipe overflow", overflow, ["block", "drop-oldest", "drop-newest"]),
  };
}

export function checkBudget<T>({ budget, onOutage }: RateLimiterOptions<T>): void {
  const isLimiter = hasMethods(budget, "currentReservoir", "incrementReservoir");
  if (budget !== undefined && typeof budget !== "function" && !isLimiter)
    refuse("RateLimiterPipe budget", "a bottleneck limiter, or a function that makes one", budget);
  if (onOutage !== undefined) checkFunction("RateLimiterPipe onOutage", onOutage);
}

/** A burst of 0 at a finite limit would drop every item. */
export function checkRate(limit: number, burst: number): Rate {
  return {
    limit: checkNumber("RateLimiterPipe limit", limit, { min: 0, infinite: true }),
    burst: checkInteger("RateLimiterPipe burst", burst, { min: limit === Infinity ? 0 : 1 }),
  };
}

/** Makes the function that gives an item's cost, or throws if that makes no sense. */
export function costReader<T>(
  cost: "item" | "size" | ((item: T) => number) | undefined,
): (item: T) => number {
  if (cost === undefined) return oneUnlessSized;
  if (cost === "item") return () => 1;
  if (cost === "size")
    return (item) => checkNumber("The size of a RateLimiterPipe item", (item as Sizer).size, { min: 0 });
  if (typeof cost !== "function") refuse("RateLimiterPipe cost", '"item", "size" or a function', cost);
  return (item) => checkNumber("The result of RateLimiterPipe's cost", cost(item), { min: 0 });
}

function oneUnlessSized(item: unknown): number {
  if (typeof item === "object" && item !== null && "data" in item && "size" in item) {
    throw new TypeError('RateLimiterPipe cost must be given for items with data and size: "item" or "size"');
  }
  return 1;
}
