/** Return it from a converter's function to drop the item as `filtered`. */
export const SKIP: unique symbol = Symbol.for("gopipes.skip");

export function isSkip(result: unknown): result is typeof SKIP {
  // The type test first, since comparing values of mixed types is slow.
  return typeof result === "symbol" && result === SKIP;
}
