// Everything that this file exports is public, as `Collectors`.
import { checkFunction, hasMethods, refuse, shown } from "@gopipes/core/author";
import { begin, type Collector, synchronous } from "./collector.js";
import { type Comparable, comparablePicker, keyPicker, numberPicker, picker } from "./selector.js";
import type { Selected, Selector } from "./selector.js";

export function toArray<T>(): Collector<T, T[]> {
  return () => {
    const items: T[] = [];
    return { add: (item) => items.push(item), result: () => items };
  };
}

/** A key that comes twice is an error, unless `merge` makes one value of the two. */
export function toMap<T, const K extends Selector<T>>(key: K): Collector<T, Map<Selected<T, K>, T>>;
export function toMap<T, const K extends Selector<T>, const V extends Selector<T>>(
  key: K,
  value: V,
  merge?: (earlier: Selected<T, V>, later: Selected<T, V>) => Selected<T, V>,
): Collector<T, Map<Selected<T, K>, Selected<T, V>>>;
export function toMap(
  key: unknown,
  value?: unknown,
  merge?: (earlier: never, later: never) => unknown,
): Collector<unknown, Map<unknown, unknown>> {
  const keyOf = keyPicker("toMap key", key);
  const valueOf = picker("toMap value", value);
  if (merge !== undefined) checkFunction("toMap merge", merge);
  return () => {
    const map = new Map<unknown, unknown>();
    return {
      add(item) {
        const at = keyOf(item);
        if (!map.has(at)) return map.set(at, valueOf(item));
        if (merge) return map.set(at, merge(map.get(at) as never, valueOf(item) as never));
        throw new Error(`toMap got the key ${shown(at)} twice; pass a merge function, or group the items`);
      },
      result: () => map,
    };
  };
}

/** Collects the items of each key by themselves: into an array, or with `each`. Keys compare as a `Map`'s do. */
export function groupingBy<T, const K extends Selector<T>>(key: K): Collector<T, Map<Selected<T, K>, T[]>>;
export function groupingBy<T, const K extends Selector<T>, R>(
  key: K,
  each: Collector<T, R>,
): Collector<T, Map<Selected<T, K>, R>>;
export function groupingBy(
  key: unknown,
  each: Collector<unknown, unknown> = toArray(),
): Collector<unknown, Map<unknown, unknown>> {
  const keyOf = keyPicker("groupingBy key", key);
  checkFunction("groupingBy collector", each);
  return () => {
    const groups = new Map<unknown, ReturnType<typeof each>>();
    return {
      add(item) {
        const at = keyOf(item);
        const group = groups.get(at) ?? begin(each);
        // Added first, so that an item that is refused leaves no empty group.
        const added = group.add(item);
        groups.set(at, group);
        return added;
      },
      result: () => new Map(Array.from(groups, ([at, group]) => [at, group.result()])),
    };
  };
}

export function mapping<T, U, R>(fn: (item: T) => U, next: Collector<U, R>): Collector<T, R> {
  return adapting("mapping", fn, next, (item, into) => into.add(fn(item)));
}

export function filtering<T, R>(test: (item: T) => unknown, next: Collector<T, R>): Collector<T, R> {
  return adapting(
    "filtering",
    test,
    next,
    (item, into) => synchronous("filtering fn", test(item)) && into.add(item),
  );
}

export function flatMapping<T, U, R>(fn: (item: T) => Iterable<U>, next: Collector<U, R>): Collector<T, R> {
  return adapting("flatMapping", fn, next, (item, into) => {
    const parts = fn(item);
    if (typeof parts === "string" || !hasMethods(parts, Symbol.iterator))
      refuse("The result of flatMapping's fn", "an iterable other than a string", parts);
    for (const part of parts) into.add(part);
  });
}

/** With no `initial`, it starts from the first item, and gives `undefined` if there is none. */
export function reducing<T>(fn: (total: T, item: T) => T): Collector<T, T | undefined>;
export function reducing<T, R>(fn: (total: R, item: T) => R, initial: R): Collector<T, R>;
export function reducing<T>(fn: (total: T, item: T) => T, ...initial: T[]): Collector<T, T | undefined> {
  checkFunction("reducing fn", fn);
  return () => {
    let started = initial.length > 0;
    let total = initial[0];
    return {
      add(item) {
        total = started ? fn(total as T, item) : item;
        started = true;
      },
      result: () => total,
    };
  };
}

export function counting<T>(): Collector<T, number> {
  return reducing((count: number) => count + 1, 0);
}

export function summing(): Collector<number, number>;
export function summing<T>(selector: Selector<NoInfer<T>, number>): Collector<T, number>;
export function summing(selector?: unknown): Collector<unknown, number> {
  const numberOf = numberPicker("sum", selector);
  return reducing((sum: number, item) => sum + numberOf(item), 0);
}

export function averaging(): Collector<number, number | undefined>;
export function averaging<T>(selector: Selector<NoInfer<T>, number>): Collector<T, number | undefined>;
export function averaging(selector?: unknown): Collector<unknown, number | undefined> {
  const numberOf = numberPicker("average", selector);
  return () => {
    let sum = 0;
    let count = 0;
    return {
      add(item) {
        sum += numberOf(item);
        count++;
      },
      result: () => (count === 0 ? undefined : sum / count),
    };
  };
}

/** The first of the least items. */
export function minimizing<T extends Comparable>(): Collector<T, T | undefined>;
export function minimizing<T>(by: Selector<NoInfer<T>, Comparable>): Collector<T, T | undefined>;
export function minimizing(by?: unknown): Collector<unknown, unknown> {
  return choosing(comparablePicker("min", by), (rank, best) => rank < best);
}

/** The first of the greatest items. */
export function maximizing<T extends Comparable>(): Collector<T, T | undefined>;
export function maximizing<T>(by: Selector<NoInfer<T>, Comparable>): Collector<T, T | undefined>;
export function maximizing(by?: unknown): Collector<unknown, unknown> {
  return choosing(comparablePicker("max", by), (rank, best) => rank > best);
}

/** Least first, as `<` has it: numbers by value, strings by code unit. Equal items keep their order. */
export function sorting<T extends Comparable>(): Collector<T, T[]>;
export function sorting<T>(by: Selector<NoInfer<T>, Comparable>): Collector<T, T[]>;
export function sorting(by?: unknown): Collector<unknown, unknown[]> {
  const ranking = comparablePicker("sort", by);
  return () => {
    const rankOf = ranking();
    const ranked: { rank: Comparable; item: unknown }[] = [];
    return {
      add: (item) => ranked.push({ rank: rankOf(item), item }),
      result: () =>
        ranked.sort((a, b) => (a.rank < b.rank ? -1 : Number(a.rank > b.rank))).map(({ item }) => item),
    };
  };
}

function adapting<T, U, R>(
  name: string,
  fn: unknown,
  next: Collector<U, R>,
  pass: (item: T, into: ReturnType<Collector<U, R>>) => unknown,
): Collector<T, R> {
  checkFunction(`${name} fn`, fn);
  checkFunction(`${name} collector`, next);
  return () => {
    const into = begin(next);
    return { add: (item) => pass(item, into), result: () => into.result() };
  };
}

function choosing(
  ranking: () => (item: unknown) => Comparable,
  beats: (rank: Comparable, best: Comparable) => boolean,
): Collector<unknown, unknown> {
  return () => {
    const rankOf = ranking();
    let best: Comparable | undefined;
    let chosen: unknown;
    return {
      add(item) {
        const rank = rankOf(item);
        if (best === undefined || beats(rank, best)) [best, chosen] = [rank, item];
      },
      result: () => chosen,
    };
  };
}
