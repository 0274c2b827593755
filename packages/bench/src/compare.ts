import type { Run, Suite } from "./suite.js";

export interface Standing {
  readonly name: string;
  readonly median: number;
  readonly lowest: number;
  readonly highest: number;
  /** The median, over the baseline's. */
  readonly ratio: number;
  /** The median of each further figure. */
  readonly extras: Readonly<Record<string, number>>;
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
      extras: Object.fromEntries(
        Object.keys(own[0]?.extras ?? {}).map((key) => [
          key,
          median(own.map(({ extras }) => extras?.[key] ?? NaN)),
        ]),
      ),
    };
  });
}

export const figure = (value: number): string => value.toLocaleString("en", { maximumSignificantDigits: 3 });

export function table(suite: Suite, standings: readonly Standing[]): string {
  const more = [...new Set(standings.flatMap(({ extras }) => Object.keys(extras)))];
  const head = ["", `Median, ${suite.unit}`, "Range", `× ${suite.baseline}`, ...more];
  const rows = standings.map(({ name, median: middle, lowest, highest, ratio, extras }) => [
    name,
    figure(middle),
    `${figure(lowest)}–${figure(highest)}`,
    ratio.toFixed(2),
    ...more.map((key) => (extras[key] === undefined ? "" : figure(extras[key]))),
  ]);
  const lines = [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`);
  return [`## ${suite.title}`, "", ...lines, ""].join("\n");
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return ((sorted[(sorted.length - 1) >> 1] ?? NaN) + (sorted[sorted.length >> 1] ?? NaN)) / 2;
}
