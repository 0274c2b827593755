// The workers' stages, added up. In the main thread one pipe stands for each, and `own` is that pipe's own reading.
import type { PipeOptions, Stats, WaitingOn } from "@gopipes/core";
import type { Thread } from "./thread.js";

/** For such a pipe: what it drops is counted in the stage that it stands for, and told with the summary. */
export const QUIET: PipeOptions<unknown> = { onDrop() {} };

/** Holds what is on its way to the workers too. */
export function firstStage(threads: readonly Thread[], own: Stats): Stats {
  const sum = middleStage(threads, 0, own);
  const untaken = own.received - threads.reduce((total, { counts }) => total + counts.taken, 0);
  const isBehind = untaken > 0 && sum.waitingOn === "input";
  const stats = { ...sum, received: sum.received + untaken, waitingOn: isBehind ? "workers" : sum.waitingOn };
  return holding(stats, untaken, own);
}

export function middleStage(threads: readonly Thread[], at: number, own: Stats): Stats {
  const readings = threads.flatMap(({ counts, isGone }) => {
    const stats = counts.stages[at];
    return stats && isGone ? abort(stats, stats.held) : (stats ?? []);
  });
  const waits = threads.flatMap((thread) => (thread.isGone ? [] : (waitIn(thread, at) ?? [])));
  return { ...readings.reduce(add), waitingOn: waitingOn(own.waitingOn, waits) };
}

/** Holds the lines that are on their way back too. */
export function lastStage(threads: readonly Thread[], at: number, own: Stats): Stats {
  const sum = middleStage(threads, at, own);
  const unsent = sum.sent - own.sent;
  return holding({ ...sum, processed: sum.processed - unsent, sent: own.sent }, unsent, own);
}

function holding(stats: Stats, count: number, own: Stats): Stats {
  const held = { ...stats, held: stats.held + count };
  return own.waitingOn === "nothing" ? abort(held, count) : held;
}

function abort(stats: Stats, count: number): Stats {
  if (count === 0) return stats;
  const { held, dropped, droppedBy } = stats;
  return {
    ...stats,
    held: held - count,
    dropped: dropped + count,
    droppedBy: add(droppedBy, { aborted: count }),
  };
}

/**
 * A worker tells its counts as a batch ends, when the stages before a slow one have just run dry. With more dealt to
 * it, what they wait for is that stage.
 */
function waitIn({ counts: { stages, taken }, dealt, layout }: Thread, at: number): WaitingOn | undefined {
  const own = stages[at]?.waitingOn;
  if (own !== "input" || dealt === taken) return own;
  const later = stages.slice(at + 1, layout?.length);
  return later.some(({ waitingOn }) => waitingOn !== "input" && waitingOn !== "nothing") ? "output" : own;
}

/** One worker that is held up holds them all up, so its reason is the one to give. */
function waitingOn(own: WaitingOn, waits: readonly WaitingOn[]): WaitingOn {
  if (own === "nothing" || own === "output") return own;
  const reasons = waits.filter((wait) => wait !== "input" && wait !== "nothing");
  return reasons.find((wait) => wait !== "output") ?? reasons[0] ?? "input";
}

/** Adds the numbers, a pipe's own too. Of anything else, it keeps the first. */
function add<T extends object>(first: T, second: T): T {
  const sum = { ...second, ...first } as Record<string, unknown>;
  for (const [field, a] of Object.entries(first)) {
    const b = (second as Record<string, unknown>)[field];
    if (typeof a === "number" && typeof b === "number") sum[field] = a + b;
    else if (field === "droppedBy" || field === "undoneBy") sum[field] = add(a as object, b ?? {});
  }
  return sum as T;
}
