// Where the rails go, as in a graph of commits: a row for each stage, and lanes numbered from the left.
import { type Graph, orderOf, trunksOf } from "./order.js";

/** A stretch of rail in one lane. It carries the items of each of `from` to each of `to`. */
export interface Rail {
  readonly lane: number;
  readonly from: readonly number[];
  readonly to: readonly number[];
}

export interface Row {
  /** The stage's position in the graph. */
  readonly at: number;
  readonly lane: number;
  /** From the top of the row to the stage. */
  readonly into: readonly Rail[];
  /** From the stage to the bottom of the row. */
  readonly out: Rail | undefined;
  /** From the top of the row to its bottom, past the stage. */
  readonly past: readonly Rail[];
}

export interface Layout {
  readonly lanes: number;
  readonly rows: readonly Row[];
}

/** A fork's branches share one rail, and so do a merge's inputs, so twenty outputs need two lanes. */
export function layOut(graph: Graph): Layout {
  const trunks = trunksOf(graph);
  const open = new Map<number, Rail>();
  const freeLane = (least: number): number => {
    while (open.has(least)) least++;
    return least;
  };
  const isMerge = (at: number): boolean => (graph[at]?.inputs.length ?? 0) > 1;
  const onlyReader = (at: number): number | undefined =>
    graph[at]?.readers.length === 1 ? graph[at].readers[0] : undefined;
  const runsIntoMerge = (first: number): boolean => {
    for (let at = onlyReader(first); at !== undefined; at = onlyReader(at)) if (isMerge(at)) return true;
    return false;
  };

  /** Branches of equal rank, and the inputs of a merge, all stand beside the rail that they share. */
  const laneFor = (at: number, [rail]: readonly Rail[]): number => {
    if (!rail) return freeLane(runsIntoMerge(at) ? 1 : 0);
    const [input = 0] = rail.from;
    const isSide = !isMerge(at) && onlyReader(input) === undefined && trunks.get(input) !== at;
    const beside = rail.lane + 1;
    if (open.has(rail.lane)) return freeLane(beside);
    return isSide && !open.has(beside) ? beside : rail.lane;
  };

  const railFrom = (at: number, lane: number): Rail | undefined => {
    const to = graph[at]?.readers ?? [];
    const reader = onlyReader(at);
    if (reader === undefined || !isMerge(reader)) return to.length > 0 ? { lane, from: [at], to } : undefined;
    const shared = [...open.values()].find(
      (rail) => rail.lane < lane && rail.to.length === 1 && rail.to[0] === reader,
    );
    if (shared) return { ...shared, from: [...shared.from, at] };
    return { lane: lane > 0 && !open.has(lane - 1) ? lane - 1 : lane, from: [at], to };
  };

  const rows = orderOf(graph, trunks).map((at): Row => {
    const arriving = [...open.values()].filter(({ to }) => to.includes(at)).sort((a, b) => a.lane - b.lane);
    for (const rail of arriving) {
      const to = rail.to.filter((reader) => reader !== at);
      if (to.length > 0) open.set(rail.lane, { ...rail, to });
      else open.delete(rail.lane);
    }
    const past = [...open.values()];
    const lane = laneFor(at, arriving);
    const out = railFrom(at, lane);
    if (out) open.set(out.lane, out);
    return {
      at,
      lane,
      into: arriving.map((rail) => ({ ...rail, to: [at] })),
      out: out && { ...out, from: [at] },
      past,
    };
  });
  return { lanes: rows.reduce((most, { lane }) => Math.max(most, lane + 1), 1), rows };
}
