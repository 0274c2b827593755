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

type AnyCallback = Callback<never, unknown, never>;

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

export function distinct(selector: unknown): Operator {
  const name = "Stream.distinct";
  const keyOf = keyReader(name, selector === undefined ? undefined : picker(`${name} selector`, selector));
  const seen = new Set<unknown>();
  const unsettled = new Map<unknown, Original>();

  return deciding("distinct", keyOf, (key, flow) => {
    if (seen.has(key)) return dropDuplicate(flow, unsettled.get(key));
    seen.add(key);
    const original = follow(flow, (outcome) => {
      unsettled.delete(key);
      if (outcome === "nak") seen.delete(key);
    });
    if (original) unsettled.set(key, original);
    return true;
  });
}

export function distinctUntilChanged(selector: unknown): Operator {
  const pick = picker("Stream.distinctUntilChanged key", selector);
  let last: { readonly key: unknown; unsettled?: Original | undefined } | undefined;

  return deciding(
    "distinctUntilChanged",
    (item) => pick(item),
    (key, flow) => {
      if (last && last.key === key) return dropDuplicate(flow, last.unsettled);
      const run: typeof last = (last = { key });
      run.unsettled = follow(flow, (outcome) => {
        run.unsettled = undefined;
        if (outcome === "nak" && last === run) last = undefined;
      });
      return true;
    },
  );
}

/** An item that has passed, and is not yet settled. Its duplicates share its outcome. */
type Original = Pick<AnyItem, "onSettled">;

/** Makes the item in hand an original, if it has a receipt. After a nak, `settled` must let its key pass again. */
function follow({ item }: Flow, settled: Receipt): Original | undefined {
  if (!item?.hasReceipt) return undefined;
  const sharers: Receipt[] = [];
  item.onSettled((outcome, error) => {
    settled(outcome, error);
    for (const receipt of sharers) receipt(outcome, error);
  });
  return { onSettled: (receipt) => sharers.push(receipt) };
}

function dropDuplicate(flow: Flow, original: Original | undefined): false {
  flow.divert((item) => (original ? item.dropAsDuplicateOf(original) : item.drop("duplicate")));
  return false;
}

function deciding(name: string, call: Call, passes: (result: unknown, flow: Flow) => boolean): Operator {
  return { name, link: (next, flow) => new Deciding(call, next, flow, (result) => passes(result, flow)) };
}

function checked(name: string, fn: AnyCallback): Call {
  return checkFunction(`Stream.${name} fn`, fn) as Call;
}
