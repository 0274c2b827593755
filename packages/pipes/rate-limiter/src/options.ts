import type { Dataer, Key, PipeOptions, Sizer } from "@gopipes/core";
import { checkInteger, checkNumber, refuse } from "@gopipes/core/author";
import type { Rate } from "./bucket.js";
import type { Budget, RemoteBudget } from "./budget.js";

/** What an item costs: one token, its `size`, or what a function says. */
export type Cost<T> = "item" | ([T] extends [Sizer] ? "size" : never) | ((item: T) => number);

export interface RateLimiterOptions<T> extends PipeOptions<T> {
  /** The default is `"item"`. For items with `data` and `size` it must be given, as either could be meant. */
  readonly cost?: Cost<T> | undefined;
  /** Whether an item with no tokens waits for them, the default, or is dropped as `limited`. */
  readonly whenLimited?: "wait" | "drop" | undefined;
  /** With `"drop"`: gives each key a bucket of its own. */
  readonly key?: ((item: T) => Key) | undefined;
  /** With `"drop"`: when an item arrived, in milliseconds, so that a wait in a queue makes no burst. */
  readonly arrivedAt?: ((item: T) => number) | undefined;
  /** How many keys have a bucket at one time. The default is 100,000. */
  readonly maxKeys?: number | undefined;
  /**
   * A `bottleneck` limiter whose reservoir every item must also draw on. For one on Redis, give a function
   * that makes it: the pipe then outlasts an outage, makes a new one after each fault, and disconnects it.
   */
  readonly budget?: Budget | (() => RemoteBudget) | undefined;
  /** Hears why, when the budget's Redis goes away, and `undefined` when it is back. The default is a warning. */
  readonly onOutage?: ((error: Error | undefined) => void) | undefined;
}

/** A factory's last argument. */
export type Options<T, Given = RateLimiterOptions<T>> = [T] extends [Dataer & Sizer]
  ? [options: Given & { readonly cost: NonNullable<unknown> }]
  : [options?: Given];

export function checkRate(limit: number, burst: number): Rate {
  return {
    limit: checkNumber("RateLimiterPipe limit", limit, { min: 0, infinite: true }),
    burst: checkInteger("RateLimiterPipe burst", burst, { min: 1 }),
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
