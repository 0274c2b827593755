// Which stages hold a chain up. One sample can catch any stage in the middle of its work, so a stage
// is named only when most of the recent samples blame it, and stays named until hardly any do.
import { heldBackBy, type Holdup, holdups } from "@gopipes/core/author";
import type { Place } from "./chain.js";
import type { Reading } from "./history.js";

const WINDOW = 8;
const VOTES_TO_NAME = 5;
const VOTES_TO_STAY = 2;

interface Waits {
  readonly stages: readonly Pick<Reading, "waitingOn">[];
}

type Shape = readonly Pick<Place, "inputs" | "isSource" | "dropsWhenFull">[];

/** The stages at which queues end as of the last sample, and what each last waited for. None holds another back. */
export function findHoldups(places: Shape, samples: readonly Waits[]): Holdup[] {
  const heldBack = new Map<number, ReadonlySet<number>>();
  const holdsBack = (later: number, earlier: number): boolean => {
    const stages = heldBack.get(later) ?? new Set(heldBackBy(places, later));
    heldBack.set(later, stages);
    return stages.has(earlier);
  };
  const ballots = samples.map(({ stages }) => holdups(places, stages));
  return elect(ballots, (a, b) => holdsBack(a, b) || holdsBack(b, a));
}

/** Those that the ballots name in the end, in the survey's order. Of stages that `areRivals`, only one is named. */
export function elect(
  ballots: readonly (readonly Holdup[])[],
  areRivals: (a: number, b: number) => boolean = () => false,
): Holdup[] {
  const votes = new Map<number, number>();
  const votesFor = (at: number): number => votes.get(at) ?? 0;
  const named = new Map<number, Holdup>();
  for (const [index, ballot] of ballots.entries()) {
    for (const { at } of ballot) votes.set(at, votesFor(at) + 1);
    for (const { at } of ballots[index - WINDOW] ?? []) votes.set(at, votesFor(at) - 1);
    for (const at of named.keys()) if (votesFor(at) < VOTES_TO_STAY) named.delete(at);
    // From the end, since of two stages that tie, the later can be the cause of the earlier's wait.
    for (const vote of ballot.toReversed()) {
      if (!named.has(vote.at)) {
        if (votesFor(vote.at) < VOTES_TO_NAME) continue;
        const rivals = [...named.keys()].filter((at) => areRivals(at, vote.at));
        if (rivals.some((at) => votesFor(at) >= VOTES_TO_NAME)) continue;
        for (const at of rivals) named.delete(at);
      }
      named.set(vote.at, vote);
    }
  }
  return [...named.values()].sort((a, b) => a.at - b.at);
}
