import { hasMethods, isThenable, refuse } from "@gopipes/core/author";

/**
 * Gathers items into one result. Each call starts with fresh state, so one collector serves many groups and
 * many streams. Its methods are synchronous.
 *
 * @example
 * const toSet = <T>(): Collector<T, Set<T>> => () => {
 *   const items = new Set<T>();
 *   return { add: (item) => items.add(item), result: () => items };
 * };
 */
export type Collector<in T, out R> = () => { add: (item: T) => unknown; result: () => R };

/** Starts a gathering. */
export function begin<T, R>(collector: Collector<T, R>): ReturnType<Collector<T, R>> {
  const gathering = collector();
  if (hasMethods(gathering, "add", "result")) return gathering;
  return refuse(
    "What a collector returns",
    "an object with add() and result() (is a call missing?)",
    gathering,
  );
}

/** A promise would pass for a key, or for `true`, and give a wrong result with no error. */
export function synchronous<R>(name: string, result: R): R {
  if (!isThenable(result)) return result;
  result.then(undefined, () => {});
  throw new TypeError(`${name} must be synchronous, but gave a promise; do that work in a map before it`);
}
