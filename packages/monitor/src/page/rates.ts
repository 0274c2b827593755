import type { Sample } from "../history.js";

/** Items a second, by what became of them. */
export interface Rates {
  readonly processed: number;
  readonly shed: number;
  readonly lost: number;
}

/** The rates over one interval, whose ends are milliseconds before the last sample. */
export interface Step extends Rates {
  readonly from: number;
  readonly to: number;
}

/** Figures are means over this many intervals, so that they stand still long enough to be read. */
export const RECENT = 5;

export function recentRates(samples: readonly Sample[], at: number): Rates {
  return between(samples.at(-RECENT - 1) ?? samples[0], samples.at(-1), at);
}

/** Each interval that lies within the last `span` milliseconds, oldest first. */
export function stepsOf(samples: readonly Sample[], at: number, span: number): Step[] {
  const now = samples.at(-1)?.time ?? 0;
  return samples.flatMap((sample, index) => {
    const earlier = samples[index - 1];
    if (!earlier || now - sample.time >= span) return [];
    return {
      ...between(earlier, sample, at),
      from: Math.min(now - earlier.time, span),
      to: now - sample.time,
    };
  });
}

function between(earlier: Sample | undefined, later: Sample | undefined, at: number): Rates {
  const seconds = earlier && later ? (later.time - earlier.time) / 1000 : 0;
  const of = (field: keyof Rates): number =>
    seconds > 0 ? ((later?.stages[at]?.[field] ?? 0) - (earlier?.stages[at]?.[field] ?? 0)) / seconds : 0;
  return { processed: of("processed"), shed: of("shed"), lost: of("lost") };
}
