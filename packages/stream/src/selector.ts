import { refuse } from "@gopipes/core/author";
import { synchronous } from "./collector.js";

type IndexOf<K> = K extends `${infer Index extends number}` ? Index : K;

type KeysOf<T, V> = [T] extends [readonly unknown[]]
  ? { [K in keyof T]-?: T[K] extends V ? IndexOf<K> : never }[number]
  : { [K in keyof T]-?: T[K] extends V ? K : never }[keyof T];

/** The keys of a `Map` whose values may be of type `V`. One `Map` often holds values of several types. */
type EntriesOf<T, V> = [T] extends [ReadonlyMap<infer K, infer E>]
  ? [unknown extends E ? V : Extract<E, V>] extends [never]
    ? never
    : unknown extends K
      ? PropertyKey
      : K & PropertyKey
  : never;

/** Picks a part of an item, of type `V`: by a property's name, an index or a `Map`'s key, or with a function. */
export type Selector<T, V = unknown> =
  | ((item: T) => V)
  | (unknown extends V ? keyof T : KeysOf<T, V>)
  | EntriesOf<T, V>;

type Entry<T> = T extends ReadonlyMap<unknown, infer E> ? E | undefined : never;

/** What the selector `S` picks from a `T`. */
export type Selected<T, S> = S extends (item: never) => infer V ? V : S extends keyof T ? T[S] : Entry<T>;

/** What `<` puts in order. */
export type Comparable = number | string | bigint | Date;

export type Picker = (item: unknown) => unknown;

const ACCEPTED = "a property's name, an index or a function";

/** With no selector, the item itself is picked. */
export function picker(name: string, selector: unknown = (item: unknown) => item): Picker {
  if (typeof selector === "function") return selector as Picker;
  if (typeof selector === "string" || typeof selector === "number" || typeof selector === "symbol") {
    return (item) => {
      const part = (item as Record<PropertyKey, unknown>)[selector];
      // A `Map`'s own data, such as its `size`, comes before its entries, whatever they happen to be.
      return (part === undefined || typeof part === "function") && item instanceof Map
        ? item.get(selector)
        : part;
    };
  }
  return refuse(name, ACCEPTED, selector);
}

export function keyPicker(name: string, selector: unknown): Picker {
  if (selector === undefined) refuse(name, ACCEPTED, selector);
  const pick = picker(name, selector);
  return (item) => synchronous(name, pick(item));
}

export function numberPicker(name: string, selector: unknown): (item: unknown) => number {
  const pick = picker(`${name} selector`, selector);
  return (item) => {
    const value = pick(item);
    return typeof value === "number" ? value : refuse(`A value to ${name}`, "a number", value);
  };
}

/**
 * Gives a picker for each gathering. It refuses what has no place in an order, and text among numbers,
 * since either would make the result depend on where it came.
 */
export function comparablePicker(name: string, selector: unknown): () => (item: unknown) => Comparable {
  const pick = picker(`${name} selector`, selector);
  const subject = `A value for ${name} to compare`;
  return () => {
    let text: boolean | undefined;
    return (item) => {
      const value = pick(item);
      if (!isComparable(value)) return refuse(subject, "a number, a string, a bigint or a Date", value);
      text ??= typeof value === "string";
      if (text === (typeof value === "string")) return value;
      return refuse(subject, `${text ? "a string" : "a number, a bigint or a Date"}, like the first`, value);
    };
  };
}

function isComparable(value: unknown): value is Comparable {
  if (typeof value === "string" || typeof value === "bigint") return true;
  return (typeof value === "number" || value instanceof Date) && !Number.isNaN(Number(value));
}
