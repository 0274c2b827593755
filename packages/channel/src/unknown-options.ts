// An option that is not known gets a warning, and not an error, since programs have always been able to pass one.
import { shown, warn } from "./text.js";

/** The names of all the options in `Options`, as an object, so that the compiler finds one that is left out. */
export type OptionNames<Options> = { readonly [Name in keyof Required<Options>]: true };

/** Options can come from data, so there is a bound on the warnings that are given and remembered. */
const MOST_WARNINGS = 100;
const LONGEST_COMPARED = 40;
/** A name that differs by more than this share is more likely another library's, and the nearest then helps little. */
const MISSPELT = 0.5;

const given = new Set<string>();

/** Warns, once in a process, of each member of `options` that is in none of `known`. */
export function warnOfUnknownOptions(owner: string, options: object, ...known: readonly object[]): void {
  for (const name of Object.keys(options)) {
    if (known.some((names) => Object.hasOwn(names, name)) || Reflect.get(options, name) === undefined)
      continue;
    // A call's context, passed on for its signal.
    if (name === "attempt" && "signal" in options) continue;
    const fault = `${owner} has no option ${shown(name)}, and ignores it.`;
    if (given.has(fault) || given.size >= MOST_WARNINGS) continue;
    given.add(fault);
    warn(`${fault} ${hint(name, known.flatMap(Object.keys))}`, "GOPIPES_OPTION");
  }
}

function hint(name: string, names: readonly string[]): string {
  const typed = name.slice(0, LONGEST_COMPARED).toLowerCase();
  // As a share of the longer name, or the shortest names would be nearest to everything.
  const shares = names.map(
    (each) => editsBetween(typed, each.toLowerCase()) / Math.max(typed.length, each.length),
  );
  const least = Math.min(...shares);
  const nearest = `The nearest is ${shown(names[shares.indexOf(least)])}.`;
  return least < MISSPELT ? nearest : `${nearest} It has: ${names.join(", ")}.`;
}

/** The Levenshtein distance. */
function editsBetween(a: string, b: string): number {
  let row = Array.from({ length: b.length }, (_, at) => at + 1);
  let latest = b.length;
  for (let done = 0; done < a.length; done++) {
    let diagonal = done;
    latest = done + 1;
    row = row.map((above, at) => {
      latest = Math.min(above + 1, latest + 1, diagonal + Number(a[done] !== b[at]));
      diagonal = above;
      return latest;
    });
  }
  return latest;
}
