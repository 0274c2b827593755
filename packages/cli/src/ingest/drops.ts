import type { Report, Stats } from "@gopipes/core";
import type { GelfStats } from "@gopipes/gelf";
import { CHECK } from "./rejects.js";

/** The stages' drops together, and in words: `dropped 3 (overflow 2, rejected 1)`. Those of `less` are taken off. */
export function dropsOf(
  stages: readonly Stats[],
  less: readonly Stats[] = [],
): { count: number; text: string } {
  const byReason = new Map<string, number>();
  const add = (stats: Stats, sign: number): void => {
    for (const [word, count] of wordsFor(stats)) byReason.set(word, (byReason.get(word) ?? 0) + sign * count);
  };
  for (const stats of stages) add(stats, 1);
  for (const stats of less) add(stats, -1);
  const drops = [...byReason].filter(([, count]) => count > 0);
  const count = drops.reduce((sum, [, each]) => sum + each, 0);
  const reasons = drops.map((pair) => pair.join(" ")).join(", ");
  return { count, text: `dropped ${count}${reasons && ` (${reasons})`}` };
}

/** The summary's line for what is in a graph, and not among the stages that its other lines count. */
export function sideBranchDrops(counted: readonly Stats[], graph: Report): string[] {
  if (graph.stages.length === counted.length) return [];
  return [`in side branches: ${dropsOf(graph.stages, counted).text}`];
}

/** A line that `--rejects` could not keep is not acked, and so is not yet rejected. */
function wordsFor({ name, droppedBy, undoneBy, incomplete }: GelfStats): [string, number][] {
  if (name === "decode" && incomplete)
    return Object.entries({ ...droppedBy, expired: (droppedBy.expired ?? 0) - incomplete, incomplete });
  if (name !== CHECK) return Object.entries(droppedBy);
  const { error = 0, ...others } = droppedBy;
  const undone = undoneBy?.error ?? 0;
  return [["rejected", error - undone], ...Object.entries(others), ["aborted", undone]];
}
