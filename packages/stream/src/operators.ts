// The operators that turn an item into at most one, and so can share a stage. Each keeps its state in
// its closure, which is safe because a stream runs once.
import { type Item, type Receipt, type SKIP } from "@gopipes/core";
import { checkFunction, checkInteger, keyReader } from "@gopipes/core/author";
import type { Callback } from "./options.js";
import { picker } from "./selector.js";
import {
  type Call,
  Deciding,
  Filtering,
  type Fold,
  Mapping,
  Scanning,
  type Step,
  Tapping,
  type Total,
  type Waiter,
} from "./steps.js";

export type AnyItem = Item<unknown, unknown>;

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
  return { name, link: (next, waiter) => new Mapping(call, next, waiter) };
}

export function tap(fn: AnyCallback, name = "tap"): Operator<Waiter> {
  const call = checked(name, fn);
  return { name, link: (next, waiter) => new Tapping(call, next, waiter) };
}

export function filter(test: AnyCallback, name = "filter"): Operator<Waiter> {
  const call = checked(name, test);
  return { name, link: (next, waiter) => new Filtering(call, next, waiter) };
}

/** Passes the items that fail `test`. */
export function failing(test: AnyCallback, name: string): Operator {
  return deciding(name, checked(name, test), (result) => !result);
}

export function scan(fold: Fold, total: Total, name: string): Operator {
  checkFunction(`Stream.${name} fn`, fold);
  return { name, link: (next, flow) => new Scanning(fold, next, flow, total) };
}

export function take(count: number, name = "take"): Operator {
  let left = checkInteger(`Stream.${name} count`, count, { min: 0, infinite: true });
  return {
    name,
    sated: count === 0,
    link: (next, flow) => new Tapping(() => --left === 0 && flow.stopTaking(), next, flow),
  };
}

export function drop(count: number): Operator {
  let left = checkInteger("Stream.drop count", count, { min: 0, infinite: true });
  return filter(() => left-- <= 0, "drop");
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

function deciding(name: string, call: Call, passes: (result: unknown, flow: Flow) => boolean): Operator {
  return { name, link: (next, flow) => new Deciding(call, next, flow, (result) => passes(result, flow)) };
}

function checked(name: string, fn: AnyCallback): Call {
  return checkFunction(`Stream.${name} fn`, fn) as Call;
}
