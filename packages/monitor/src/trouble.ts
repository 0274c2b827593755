// The stages that the page and the metrics name, and what each does to the rest of the graph.
import type { WaitingOn } from "@gopipes/core";
import { heldBackBy, type Holdup, holdups } from "@gopipes/core/author";
import type { Place } from "./chain.js";
import type { Sample } from "./history.js";
import { elect, findHoldups } from "./holdup.js";

export interface Trouble extends Holdup {
  /**
   * - `"holds"`: the stages before it wait for it, and so does each branch that they feed.
   * - `"fills"`: items queue for it, but the other branches go on as yet.
   * - `"drops"`: a queue before it drops what it does not take, so the rest will always go on.
   * - `"lags"`: it keeps items that it has not finished with, but no stage has long waited for it.
   */
  readonly effect: "holds" | "fills" | "drops" | "lags";
  /** Whether it is a last stage that waits for a peer, and finishes nothing. */
  readonly isAway: boolean;
  /** The stages before it whose items wait for it. */
  readonly behind: readonly number[];
}

/** Any other word is a sink's own, for something outside the process. */
const NO_PEER: ReadonlySet<WaitingOn> = new Set(["input", "output", "work", "tokens", "pause", "nothing"]);
/** A fork counts as backed up if any of this many samples found it so. */
const LATELY = 4;
/** Over how many samples a backlog must have grown: one in the stages that wait, and one in the stage itself. */
const GROWING = { queued: 3, own: 8 };
/** A backlog that is less than this share of an interval's work is only what is under way. */
const SLIGHT = 1 / 4;

/** In the survey's order. */
export function findTroubles(places: readonly Place[], samples: readonly Sample[]): Trouble[] {
  const slow = findHoldups(places, samples);
  const away = elect(samples.map((sample, index) => awayIn(places, samples[index - 1] ?? sample, sample)));
  const isIn = (list: readonly Holdup[], at: number): boolean => list.some((other) => other.at === at);
  const isBackedUp = (at: number): boolean =>
    samples.slice(-LATELY).some(({ stages }) => stages[at]?.waitingOn === "output");

  const named = new Map([...fallingBehind(places, samples), ...away, ...slow].map((one) => [one.at, one]));
  const troubles = [...named.values()].map(({ at, waitingOn }): Trouble => {
    const isAway = isIn(away, at);
    const behind = heldBackBy(places, at).slice(1);
    const trouble = { at, waitingOn, isAway, behind };
    if (isCutOff(places, behind, isAway)) return { ...trouble, effect: "drops" };
    const fork = behind.find((stage) => isFork(places[stage]));
    const own = fork === undefined || isBackedUp(fork) ? undefined : behind.filter((stage) => stage > fork);
    if (!isIn(slow, at)) return { ...trouble, behind: own ?? behind, effect: "lags" };
    return own ? { ...trouble, behind: own, effect: "fills" } : { ...trouble, effect: "holds" };
  });
  return troubles.sort((a, b) => a.at - b.at);
}

export function isFork(place: Pick<Place, "readers"> | undefined): boolean {
  return (place?.readers.length ?? 0) > 1;
}

/** A sink with room for more is away long before anything waits for it. */
function awayIn(places: readonly Place[], earlier: Sample, later: Sample): Holdup[] {
  return later.stages.flatMap(({ waitingOn, processed }, at) => {
    const isStill = processed === earlier.stages[at]?.processed;
    return places[at]?.readers.length === 0 && isStill && !NO_PEER.has(waitingOn) ? { at, waitingOn } : [];
  });
}

/** Stages with a backlog that only grows. That shows sooner than a vote, and before a roomy stage is full. */
function fallingBehind(places: readonly Place[], samples: readonly Sample[]): Holdup[] {
  const [earlier = [], later = []] = samples.slice(-2).map(({ stages }) => stages);
  const grows = (at: number, holders: readonly number[], count: number): boolean => {
    const backlogs = samples
      .slice(-count)
      .map(({ stages }) => holders.reduce((sum, holder) => sum + (stages[holder]?.held ?? 0), 0));
    const pace = (later[at]?.processed ?? 0) - (earlier[at]?.processed ?? 0);
    const rises = backlogs.every((held, index) => held > (backlogs[index - 1] ?? -1));
    return rises && (backlogs[count - 1] ?? 0) > pace * SLIGHT;
  };
  const blamed = new Set(holdups(places, earlier).map(({ at }) => at));
  const awaited = holdups(places, later).filter(
    ({ at }) => blamed.has(at) && grows(at, heldBackBy(places, at), GROWING.queued),
  );
  const filling = later.flatMap(({ waitingOn }, at) =>
    waitingOn !== "input" && waitingOn !== "output" && grows(at, [at], GROWING.own) ? { at, waitingOn } : [],
  );
  return [...awaited, ...filling];
}

/**
 * Whether queues that drop keep a stage from holding back anything but its own branch. In a chain with no fork before
 * such a queue, a slow stage still sets the pace of the whole.
 */
function isCutOff(places: readonly Place[], behind: readonly number[], isAway: boolean): boolean {
  if (behind.length === 0 || behind.some((at) => places[at]?.inputs.length === 0)) return false;
  const before = new Set(behind.filter((at) => places[at]?.dropsWhenFull));
  for (const at of before) for (const input of places[at]?.inputs ?? []) before.add(input);
  return isAway || [...before].some((at) => isFork(places[at]));
}
