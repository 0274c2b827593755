declare global {
  /** Global, so that `SKIP` has one type in all copies of this package, as it has one value. */
  interface GopipesSymbols {
    readonly SKIP: unique symbol;
  }
}

/** Return it from a converter's function to drop the item as `filtered`. */
export const SKIP: GopipesSymbols["SKIP"] = Symbol.for("gopipes.skip") as GopipesSymbols["SKIP"];

export function isSkip(result: unknown): result is typeof SKIP {
  // The type test first, since comparing values of mixed types is slow.
  return typeof result === "symbol" && result === SKIP;
}
