// The operators that turn an item into at most one, and so can share a stage. Each keeps its state in
// its closure, which is safe because a stream runs once.
//
// The common ones spell out the call to the user's function, where they could share `deciding`: a call
// that has a place of its own in the source can be inlined. They also settle a primitive result at once,
// since even an inlined import costs more than a `typeof`.
import { type CallContext, type Item, type Receipt, SKIP } from "@gopipes/core";
import { checkFunction, checkInteger, isThenable, keyReader } from "@gopipes/core/author";
import { isSkip } from "@gopipes/core/internal";
import type { Callback } from "./options.js";
import { picker } from "./selector.js";

export type AnyItem = Item<unknown, unknown>;

/** Puts a value through an operator and all those after it. Gives what comes out, or `SKIP`. */
export type Step = (value: unknown, context: CallContext) => unknown;

/** The rest of a step, once the user's function has given its `result` for `value`. */
export type Proceed = (result: unknown, value: unknown, context: CallContext) => unknown;

export interface Waiter {
  /** Calls `proceed` when `result` has resolved. The step returns what this does. */
  wait(result: PromiseLike<unknown>, value: unknown, context: CallContext, proceed: Proceed): unknown;
}

/** What an operator may ask of its stage. */
export interface Flow extends Waiter {
  /** The item in hand, if it came from another stage. */
  readonly item: AnyItem | undefined;
  /** Says that the item in hand is the last. */
  stopTaking(): void;
  /** Takes the item in hand out of the flow, for `settle` to drop. The step returns what this does. */
  divert(settle: (item: AnyItem) => void): typeof SKIP;
}

/** One that needs no more than a `Waiter` has no state, so its calls can overlap. */
export interface Operator<Needs = Flow> {
  readonly name: string;
  /** Whether it wants no item at all. */
  readonly sated?: boolean;
  readonly link: (next: Step, flow: Needs) => Step;
}

type AnyCallback = Callback<never, unknown>;

export function map(fn: AnyCallback, name = "map"): Operator<Waiter> {
  const call = checked(name, fn);
  return {
    name,
    link(next, flow) {
      const proceed: Proceed = (result, _, context) => (isSkip(result) ? SKIP : next(result, context));
      return (value, context) => {
        const result = call(value, context);
        if (typeof result !== "object" && typeof result !== "symbol") return next(result, context);
        return isThenable(result)
          ? flow.wait(result, value, context, proceed)
          : proceed(result, value, context);
      };
    },
  };
}

export function tap(fn: AnyCallback, name = "tap"): Operator<Waiter> {
  const call = checked(name, fn);
  return {
    name,
    link(next, flow) {
      const proceed: Proceed = (_, value, context) => next(value, context);
      return (value, context) => {
        const result = call(value, context);
        return isThenable(result) ? flow.wait(result, value, context, proceed) : next(value, context);
      };
    },
  };
}

export function filter(test: AnyCallback, name = "filter", wanted = true): Operator<Waiter> {
  const call = checked(name, test);
  return {
    name,
    link(next, flow) {
      const proceed: Proceed = (result, value, context) => (!result === wanted ? SKIP : next(value, context));
      return (value, context) => {
        const result = call(value, context);
        if (typeof result === "boolean") return result === wanted ? next(value, context) : SKIP;
        return isThenable(result)
          ? flow.wait(result, value, context, proceed)
          : proceed(result, value, context);
      };
    },
  };
}

export interface Total {
  value: unknown;
  started: boolean;
}

export type Fold = (total: never, item: never, context: CallContext) => unknown;

/** Keeps `total` up to date, and passes it on. One that has not `started` becomes the first item. */
export function scan(fold: Fold, total: Total, name: string): Operator {
  checkFunction(`Stream.${name} fn`, fold);
  return {
    name,
    link(next, flow) {
      const proceed: Proceed = (result, _, context) => {
        total.started = true;
        return next((total.value = result), context);
      };
      return (value, context) => {
        const result = total.started ? fold(total.value as never, value as never, context) : value;
        if (typeof result !== "object" && total.started) return next((total.value = result), context);
        return isThenable(result)
          ? flow.wait(result, value, context, proceed)
          : proceed(result, value, context);
      };
    },
  };
}

export function take(count: number, name = "take"): Operator {
  let left = checkInteger(`Stream.${name} count`, count, { min: 0, infinite: true });
  return {
    name,
    sated: count === 0,
    link: (next, flow) => (value, context) => {
      if (--left === 0) flow.stopTaking();
      return next(value, context);
    },
  };
}

export function drop(count: number): Operator {
  let left = checkInteger("Stream.drop count", count, { min: 0, infinite: true });
  return { name: "drop", link: (next) => (value, context) => (left-- > 0 ? SKIP : next(value, context)) };
}

/** The item that ends it was not used, so its source is told to deliver it again. */
export function takeWhile(test: AnyCallback, name: string, wanted: boolean): Operator {
  return deciding(name, checked(name, test), (result, flow) => {
    if (Boolean(result) === wanted) return true;
    flow.stopTaking();
    flow.divert((item) => item.drop("aborted"));
    return false;
  });
}

export function dropWhile(test: AnyCallback, name: string, wanted: boolean): Operator {
  const call = checked(name, test);
  let dropping = true;
  return deciding(
    name,
    (value, context) => dropping && call(value, context),
    (result) => !(dropping &&= Boolean(result) === wanted),
  );
}

/** A duplicate shares the outcome of an original that is not yet settled, and a nak forgets the key. */
export function distinct(selector: unknown): Operator {
  const name = "Stream.distinct";
  const keyOf = keyReader(name, selector === undefined ? undefined : picker(`${name} selector`, selector));
  const seen = new Set<unknown>();
  const unsettled = new Map<unknown, Receipt[]>();

  function follow(key: unknown, original: AnyItem): void {
    const sharers: Receipt[] = [];
    unsettled.set(key, sharers);
    original.onSettled((outcome, error) => {
      unsettled.delete(key);
      if (outcome === "nak") seen.delete(key);
      for (const receipt of sharers) receipt(outcome, error);
    });
  }

  function dropDuplicate(key: unknown, item: AnyItem): void {
    const sharers = unsettled.get(key);
    if (sharers) item.dropAsDuplicateOf({ onSettled: (receipt) => sharers.push(receipt) });
    else item.drop("duplicate");
  }

  return deciding("distinct", keyOf, (key, flow) => {
    if (seen.has(key)) {
      flow.divert((item) => dropDuplicate(key, item));
      return false;
    }
    seen.add(key);
    if (flow.item?.hasReceipt) follow(key, flow.item);
    return true;
  });
}

/** Passes an item on if `passes` says so of what `call` gave for it. */
function deciding(name: string, call: Step, passes: (result: unknown, flow: Flow) => boolean): Operator {
  return {
    name,
    link(next, flow) {
      const proceed: Proceed = (result, value, context) =>
        passes(result, flow) ? next(value, context) : SKIP;
      return (value, context) => {
        const result = call(value, context);
        return isThenable(result)
          ? flow.wait(result, value, context, proceed)
          : proceed(result, value, context);
      };
    },
  };
}

function checked(name: string, fn: AnyCallback): Step {
  return checkFunction(`Stream.${name} fn`, fn) as Step;
}
