import type { Run, Suite } from "./suite.js";

export interface Standing {
  readonly name: string;
  readonly median: number;
  readonly lowest: number;
  readonly highest: number;
  /** Against each baseline, the median of the rounds' ratios. A slow spell of the machine cancels within a round. */
  readonly ratios: readonly number[];
  /** The median of each further figure. */
  readonly extras: Readonly<Record<string, number>>;
  /** Each note of its runs, with how many had it. */
  readonly notes: readonly string[];
}

/** Throws unless every run did the same work. */
export function compare(
  { baselines }: Pick<Suite, "baselines">,
  runs: ReadonlyMap<string, readonly Run[]>,
): Standing[] {
  const peers = baselines.map((name) => runs.get(name) ?? []);
  const [model = ""] = [...baselines, ...runs.keys()];
  const expected = runs.get(model)?.[0]?.proof;
  return Array.from(runs, ([name, own]) => {
    const odd = own.find(({ proof }) => proof !== expected);
    if (odd) throw new Error(`${name} gave ${odd.proof}, but ${model} gave ${expected}`);
    const scores = own.map(({ score }) => score);
    return {
      name,
      median: median(scores),
      lowest: Math.min(...scores),
      highest: Math.max(...scores),
      ratios: peers.map((peer) => median(scores.map((score, round) => score / (peer[round]?.score ?? NaN)))),
      extras: Object.fromEntries(
        Object.keys(own[0]?.extras ?? {}).map((key) => [
          key,
          median(own.map(({ extras }) => extras?.[key] ?? NaN)),
        ]),
      ),
      notes: Array.from(
        new Set(own.flatMap(({ note }) => note ?? [])),
        (text) => `${text} (${own.filter(({ note }) => note === text).length} of ${own.length} rounds)`,
      ),
    };
  });
}

export const figure = (value: number): string => value.toLocaleString("en", { maximumSignificantDigits: 3 });

export function table(suite: Suite, standings: readonly Standing[]): string {
  const more = [...new Set(standings.flatMap(({ extras }) => Object.keys(extras)))];
  const head = ["", `Median, ${suite.unit}`, "Range", ...suite.baselines.map((name) => `× ${name}`), ...more];
  const rows = standings.map(({ name, median: middle, lowest, highest, ratios, extras }) => [
    name,
    figure(middle),
    `${figure(lowest)}–${figure(highest)}`,
    ...ratios.map((ratio) => ratio.toFixed(2)),
    ...more.map((key) => (extras[key] === undefined ? "" : figure(extras[key]))),
  ]);
  const lines = [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`);
  const remarks = standings.flatMap(({ name, notes }) => notes.map((note) => `\n${name}: ${note}`));
  return [`## ${suite.title}`, "", ...lines, ...remarks, ""].join("\n");
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return ((sorted[(sorted.length - 1) >> 1] ?? NaN) + (sorted[sorted.length >> 1] ?? NaN)) / 2;
}
