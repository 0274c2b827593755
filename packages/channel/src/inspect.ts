/** The method by which an object tells `console.log` how to show it. Registered, so it needs no import from Node. */
export const INSPECT: unique symbol = Symbol.for("nodejs.util.inspect.custom");

/** What that method is called with. Some test runners leave out `inspect`. */
export type Inspection = [
  depth: number | null,
  options: object,
  inspect?: (value: unknown, options: object) => string,
];

/** Shows `state` as if it were the fields of a class called `name`. */
export function inspected(name: string, state: object, [depth, options, inspect]: Inspection): unknown {
  if (depth !== null && depth < 0) return `[${name}]`;
  return typeof inspect === "function" ? `${name} ${inspect(state, { ...options, depth })}` : state;
}
