import type { Stats, WaitingOn } from "../pipeline.js";
import type { Surveyed } from "./survey.js";

/** A pipe at which a queue ends. */
export interface Holdup {
  /** Its position in the survey. */
  readonly at: number;
  /** `"output"` only for a last pipe, whose reader is slow or missing. */
  readonly waitingOn: WaitingOn;
}

/**
 * The slow pipes of a survey, in its order: items wait for them, and they wait for no other pipe. `stats` has
 * a reading of each pipe. One reading can catch a pipe in the middle of its work, but never a synchronous one.
 *
 * @example
 * const pipes = survey("sink", [sink], { scope: "graph" });
 * const stats = pipes.map((pipe) => pipe.stats());
 * for (const { at, waitingOn } of holdups(pipes, stats)) console.log(stats[at]?.name, waitingOn);
 */
export function holdups(
  pipes: readonly Pick<Surveyed, "inputs" | "isSource">[],
  stats: readonly Pick<Stats, "waitingOn">[],
): Holdup[] {
  const read = new Set(pipes.flatMap(({ inputs }) => inputs));
  return pipes.flatMap(({ inputs, isSource }, at) => {
    const waitingOn = stats[at]?.waitingOn ?? "nothing";
    if (waitingOn === "input" || waitingOn === "nothing") return [];
    if (waitingOn === "output") return read.has(at) ? [] : [{ at, waitingOn }];
    // Those who send to a first pipe are out of sight. A source that waits is only quiet.
    const awaited = inputs.length === 0 ? !isSource : inputs.some((i) => stats[i]?.waitingOn === "output");
    return awaited ? [{ at, waitingOn }] : [];
  });
}

/**
 * The positions of the pipes that must stop if the pipe at `at` does: itself and those before it, nearest first, as far
 * as a queue that drops when it is full.
 */
export function heldBackBy(
  pipes: readonly Pick<Surveyed, "inputs" | "dropsWhenFull">[],
  at: number,
): number[] {
  const found = new Set([at]);
  for (const position of found) {
    const { inputs = [], dropsWhenFull = false } = pipes[position] ?? {};
    if (!dropsWhenFull) for (const input of inputs) found.add(input);
  }
  return [...found];
}
