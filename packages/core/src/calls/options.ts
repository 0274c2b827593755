// What users can say about the calls of their function.
import {
  checkBoolean,
  checkDuration,
  checkFunction,
  checkInteger,
  checkNumber,
  type OptionNames,
  refuse,
  warnOfUnknownOptions,
} from "@gopipes/channel/internal";
import type { Key } from "../key.js";
import type { CallContext } from "../pipeline.js";

/** The shape of what `pLimit(n)` returns. */
export interface Limit {
  <R>(call: () => R | PromiseLike<R>): Promise<R>;
  readonly concurrency: number;
}

export type Concurrency = number | Limit;

export interface CallOptions {
  /** How many calls may be under way: a number, 1 by default, or a `p-limit` function that pipes share. */
  readonly concurrency?: Concurrency | undefined;
  /** With `false`, each result leaves as soon as it is ready. */
  readonly ordered?: boolean | undefined;
}

/** For calls that can fail or hang, or that must not overlap. */
export interface CallPolicy<in In> {
  /** Calls for items with the same key run one at a time, in order. Other keys go on. */
  readonly key?: ((item: In) => Key) | undefined;
  /** With `key`: how many items, of all keys together, may wait for their turn. The default is 1,024. */
  readonly maxWaiting?: number | undefined;
  /** Milliseconds for each attempt. Then its `signal` aborts, and it counts as having thrown a `TimeoutError`. */
  readonly timeout?: number | undefined;
  /** Calls the function again when it throws. A number is short for `{ attempts }`. */
  readonly retry?: number | CallRetry | undefined;
}

export interface CallRetry {
  /** The most calls for one item, the first included. It may be `Infinity`. The default is 3. */
  readonly attempts?: number | undefined;
  /** Whether an error is worth another attempt. By default, each is. */
  readonly when?: ((error: unknown) => boolean | PromiseLike<boolean>) | undefined;
  /**
   * Milliseconds to wait after the attempt that has failed. By default, and where the function gives
   * `undefined`, the wait doubles from 100 ms to 30 s, less a random part of up to half.
   */
  readonly delay?: number | ((attempt: number, error: unknown) => number | undefined) | undefined;
}

/** The second argument of a function that can be retried. */
export interface AttemptContext extends CallContext {
  /** Counts the calls for this item, from 1. */
  readonly attempt: number;
}

/** A user's function, or one that stands around it. */
export type Callee<In> = (item: In, context: AttemptContext) => unknown;

export const CALL_OPTIONS: OptionNames<CallOptions> = { concurrency: true, ordered: true };

export const CALL_POLICY: OptionNames<CallPolicy<never>> = {
  key: true,
  maxWaiting: true,
  timeout: true,
  retry: true,
};

const RETRY: OptionNames<CallRetry> = { attempts: true, when: true, delay: true };

export function checkCallOptions(name: string, { concurrency = 1, ordered = true }: CallOptions): void {
  const fits =
    typeof concurrency === "function"
      ? concurrency.concurrency >= 1
      : Number.isInteger(concurrency) && concurrency >= 1;
  if (!fits) refuse(`${name} concurrency`, "an integer of 1 or more, or a p-limit function", concurrency);
  checkBoolean(`${name} ordered`, ordered);
}

export function checkCallPolicy(name: string, { key, maxWaiting, timeout, retry }: CallPolicy<never>): void {
  if (key !== undefined) checkFunction(`${name} key`, key);
  if (maxWaiting !== undefined) checkInteger(`${name} maxWaiting`, maxWaiting, { min: 1 });
  if (timeout !== undefined) checkDuration(`${name} timeout`, timeout, { infinite: true });
  if (retry !== undefined) checkRetry(`${name} retry`, retry);
}

function checkRetry(name: string, retry: number | CallRetry): void {
  const count = { min: 1, infinite: true };
  if (typeof retry === "number") return void checkInteger(name, retry, count);
  if (typeof retry !== "object" || retry === null || Array.isArray(retry))
    refuse(name, "a number of attempts, or { attempts, when, delay }", retry);
  const { attempts, when, delay } = retry;
  if (attempts !== undefined) checkInteger(`${name}.attempts`, attempts, count);
  if (when !== undefined) checkFunction(`${name}.when`, when);
  if (delay !== undefined && typeof delay !== "function") checkNumber(`${name}.delay`, delay, { min: 0 });
  warnOfUnknownOptions(name, retry, RETRY);
}
