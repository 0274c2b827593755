// Which stage holds a chain up. One sample can catch any stage in the middle of its work, so a stage
// is named only when most of the recent samples blame it, and stays named until hardly any do.
import type { WaitingOn } from "@gopipes/core";
import { type Holdup, holdups } from "@gopipes/core/author";
import type { Place } from "./chain.js";

const WINDOW = 8;
const VOTES_TO_NAME = 5;
const VOTES_TO_STAY = 2;

interface Waits {
  readonly stages: readonly { readonly waitingOn: WaitingOn }[];
}

type Shape = readonly Omit<Place, "label">[];

/** The stage that holds the chain up as of the last sample, if one does, and what it last waited for. */
export function findHoldup(places: Shape, samples: readonly Waits[]): Holdup | undefined {
  const ballots = samples.map(({ stages }) => holdups(places, stages));
  const votes = places.map(() => 0);
  const votesFor = (at: number): number => votes[at] ?? 0;
  let named: number | undefined;
  for (const [index, ballot] of ballots.entries()) {
    for (const { at } of ballot) votes[at] = votesFor(at) + 1;
    for (const { at } of ballots[index - WINDOW] ?? []) votes[at] = votesFor(at) - 1;
    if (named !== undefined && votesFor(named) < VOTES_TO_STAY) named = undefined;
    // From the end, since of two stages that tie, the later can be the cause of the earlier's wait.
    for (const { at } of ballot.toReversed()) {
      const unopposed = named === undefined || votesFor(named) < VOTES_TO_NAME;
      if (unopposed && votesFor(at) >= VOTES_TO_NAME) named = at;
    }
  }
  return ballots.flat().findLast(({ at }) => at === named);
}
