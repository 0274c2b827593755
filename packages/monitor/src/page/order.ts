// The order of the rows: each stage after those that it reads, and each branch's stages together.
import type { Place } from "../chain.js";

export type Graph = readonly Pick<Place, "inputs" | "readers" | "isMain">[];

/**
 * For each fork, the reader by which the chain goes on, if one stands out: it leads to more of the given pipes than any
 * other does, or else to more ends. The rest are side branches.
 */
export function trunksOf(graph: Graph): Map<number, number> {
  const weights = new Map<number, number>();
  const weightOf = (at: number): number => weights.get(at) ?? 0;
  const trunks = new Map<number, number>();
  for (const [at, { readers, isMain }] of [...graph.entries()].reverse()) {
    const own = readers.length > 0 ? 0 : isMain ? graph.length : 1;
    weights.set(at, own + readers.reduce((sum, reader) => sum + weightOf(reader), 0));
    const [first, second] = readers.toSorted((a, b) => weightOf(b) - weightOf(a));
    if (first !== undefined && second !== undefined && weightOf(first) > weightOf(second))
      trunks.set(at, first);
  }
  return trunks;
}

/** Positions in `graph`, from the top row down. Side branches come before the trunk, so that each is near its fork. */
export function orderOf(graph: Graph, trunks: ReadonlyMap<number, number>): number[] {
  const placed = new Set<number>();
  const missingInputs = (at: number): number[] =>
    graph[at]?.inputs.filter((input) => !placed.has(input)) ?? [];
  /** The next first stage that leads to a merge, once no branch that has begun is still on its way there. */
  const nextStartFor = (merge: number): number[] => {
    const before = new Set(missingInputs(merge));
    for (const at of before) for (const input of missingInputs(at)) before.add(input);
    if ([...before].some((at) => graph[at]?.inputs.some((input) => placed.has(input)))) return [];
    return [...before]
      .filter((at) => graph[at]?.inputs.length === 0)
      .sort((a, b) => a - b)
      .slice(0, 1);
  };

  const next = [...graph.keys()].filter((at) => graph[at]?.inputs.length === 0).reverse();
  for (let at; (at = next.pop()) !== undefined;) {
    if (placed.has(at)) continue;
    if (missingInputs(at).length > 0) {
      // A merge. It comes up again after the last of its inputs.
      next.push(...nextStartFor(at));
      continue;
    }
    placed.add(at);
    const trunk = trunks.get(at);
    if (trunk !== undefined) next.push(trunk);
    next.push(...(graph[at]?.readers.filter((reader) => reader !== trunk).reverse() ?? []));
  }
  return [...placed];
}
