/**
 * Gathers items into one result. Each call starts a new gathering, so one collector serves many
 * groups and many streams. Its methods are synchronous.
 *
 * @example
 * const toSet = <T>(): Collector<T, Set<T>> => () => {
 *   const items = new Set<T>();
 *   return { add: (item) => items.add(item), result: () => items };
 * };
 */
export type Collector<in T, out R> = () => { add: (item: T) => unknown; result: () => R };
