// What the page says about each stage, worked out apart from how it is laid out.
import type { Stats, WaitingOn } from "@gopipes/core";
import type { Chain, ChainState, Place } from "../chain.js";
import { INTERVAL, type Sample, SPAN } from "../history.js";
import { findTroubles, isFork, type Trouble } from "../trouble.js";
import { type Rates, RECENT, recentRates, type Step, stepsOf } from "./rates.js";

export interface StageView extends Place {
  readonly stats: Stats;
  readonly rates: Rates;
  readonly steps: readonly Step[];
  /** `"starved"` is idle because another branch holds its fork up. */
  readonly mood: "holdup" | "trouble" | "blocked" | "flowing" | "starved" | "idle" | "stopped";
  /** What it has mostly been waiting for. */
  readonly waitingOn: WaitingOn;
  /** The readers that keep it waiting. */
  readonly waitsFor: readonly number[];
}

export interface View {
  readonly state: ChainState;
  /** The milliseconds that the charts cover. */
  readonly span: number;
  /** Whether the event loop has had next to no rest. */
  readonly saturated: boolean;
  readonly stages: readonly StageView[];
  readonly troubles: readonly Trouble[];
}

/** A young service's charts are not left mostly empty. */
const SHORTER_SPANS = [60_000, 120_000];
const SATURATED = 0.95;

export function viewOf(chain: Chain, samples: readonly Sample[]): View {
  const { state, places } = chain;
  const span = SHORTER_SPANS.find((span) => (samples.length - 1) * INTERVAL <= span) ?? SPAN;
  const troubles = findTroubles(places, state === "running" ? samples : []);
  const recent = samples.slice(-RECENT);
  const readings = chain.read();
  const waits = readings.map(
    ({ waitingOn }, at) => commonest(recent.map(({ stages }) => stages[at]?.waitingOn)) ?? waitingOn,
  );
  const refuses = (at: number): boolean => waits[at] !== "input" && !places[at]?.dropsWhenFull;
  const starved = afterBlockedForks(places, waits);

  const stages = readings.flatMap((stats, at): StageView[] => {
    const place = places[at];
    if (!place) return [];
    const rates = recentRates(samples, at);
    const trouble = troubles.find((trouble) => trouble.at === at);
    const waitingOn = trouble?.waitingOn ?? waits[at] ?? stats.waitingOn;
    const mood = moodOf(stats, rates, waitingOn, trouble, starved.has(at));
    const waitsFor = mood === "blocked" ? place.readers.filter((at) => !isFork(place) || refuses(at)) : [];
    return [{ ...place, stats, rates, steps: stepsOf(samples, at, span), mood, waitingOn, waitsFor }];
  });
  const saturated = recent.length === RECENT && recent.every(({ busy }) => busy >= SATURATED);
  return { state, span, saturated, stages, troubles };
}

function moodOf(
  stats: Stats,
  rates: Rates,
  usual: WaitingOn,
  trouble: Trouble | undefined,
  isStarved: boolean,
): StageView["mood"] {
  if (stats.waitingOn === "nothing") return "stopped";
  if (trouble) return trouble.effect === "holds" ? "holdup" : "trouble";
  if (usual === "output") return "blocked";
  if (rates.processed + rates.shed + rates.lost > 0) return "flowing";
  return isStarved && usual === "input" ? "starved" : "idle";
}

function afterBlockedForks(places: readonly Place[], waits: readonly WaitingOn[]): Set<number> {
  const found = new Set([...places.keys()].filter((at) => isFork(places[at]) && waits[at] === "output"));
  for (const at of found) for (const reader of places[at]?.readers ?? []) found.add(reader);
  return found;
}

function commonest<T>(values: readonly T[]): T | undefined {
  const times = (value: T): number => values.filter((other) => other === value).length;
  return values.toSorted((a, b) => times(a) - times(b)).at(-1);
}
