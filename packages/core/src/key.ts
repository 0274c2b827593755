import { checkFunction, shown } from "@gopipes/channel/internal";
import type { Keyer } from "./pipeline.js";

/** What can be compared by value. */
export type Key = string | number | bigint | boolean | symbol;

/** An item's own key: its `key`, or itself if it is a primitive. For an item that has none, any primitive. */
export type KeyOf<T> = T extends Key ? T : T extends Keyer<infer K extends Key> ? K : Key;

export interface KeyOption<in T, out K> {
  /** Gives an item's key. Needed unless items are primitives or have a primitive `key`. */
  readonly key?: ((item: T) => K) | undefined;
}

/** A factory's last argument: optional for items that have a key of their own, else it must give `key`. */
export type KeyedOptions<T, K, Options> = [T] extends [Key | Keyer<Key>]
  ? [options?: Options]
  : [options: Options & { readonly key: (item: T) => K }];

/** Makes the function that gives an item's key, or throws if that is not a primitive. */
export function keyReader<T, K>(pipe: string, option: ((item: T) => K) | undefined): (item: T) => K {
  const read = checkFunction(`${pipe} key`, option ?? ownKey) as (item: T) => unknown;
  return (item) => {
    const key = read(item);
    const missing = key === undefined || key === null;
    // A missing key would make all such items equal, unless the item itself is `null` or `undefined`.
    if (missing ? key === item : typeof key !== "object" && typeof key !== "function") return key as K;
    const advice = option ? "" : "; give the item a `key`, or pass the key option";
    throw new TypeError(
      `${pipe} needs a string, number, bigint, boolean or symbol as a key, got ${shown(key)}${advice}`,
    );
  };
}

function ownKey(item: unknown): unknown {
  return typeof item === "object" && item !== null ? (item as Partial<Keyer<unknown>>).key : item;
}
