import type { Run, Suite } from "./suite.js";

export interface Standing {
  readonly name: string;
  readonly median: number;
  readonly lowest: number;
  readonly highest: number;
  /** The median, over the baseline's. */
  readonly ratio: number;
}

/** Throws unless every run did the same work. */
export function compare(
  suite: Pick<Suite, "baseline">,
  runs: ReadonlyMap<string, readonly Run[]>,
): Standing[] {
  const expected = runs.get(suite.baseline) ?? [];
  const baseline = median(expected.map(({ score }) => score));
  return Array.from(runs, ([name, own]) => {
    const odd = own.find(({ proof }) => proof !== expected[0]?.proof);
    if (odd) throw new Error(`${name} gave ${odd.proof}, but ${suite.baseline} gave ${expected[0]?.proof}`);
    const scores = own.map(({ score }) => score);
    const middle = median(scores);
    return {
      name,
      median: middle,
      lowest: Math.min(...scores),
      highest: Math.max(...scores),
      ratio: middle / baseline,
    };
  });
}

export function table(suite: Suite, standings: readonly Standing[]): string {
  const figure = (value: number): string => String(Number(value.toPrecision(3)));
  const rows = standings.map(
    ({ name, median: middle, lowest, highest, ratio }) =>
      `| ${name} | ${figure(middle)} | ${figure(lowest)}–${figure(highest)} | ${ratio.toFixed(2)} |`,
  );
  const head = `| | Median, ${suite.unit} | Range | × ${suite.baseline} |`;
  return [`## ${suite.title}`, "", head, "|---|---|---|---|", ...rows, ""].join("\n");
}

function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return ((sorted[(sorted.length - 1) >> 1] ?? NaN) + (sorted[sorted.length >> 1] ?? NaN)) / 2;
}
