// What the page says about each stage, worked out apart from how it is laid out.
import type { Stats, WaitingOn } from "@gopipes/core";
import type { Chain, ChainState, Place } from "../chain.js";
import { INTERVAL, type Sample, SPAN } from "../history.js";
import { findHoldup } from "../holdup.js";
import { type Rates, RECENT, recentRates, type Step, stepsOf } from "./rates.js";

export interface StageView extends Place {
  readonly stats: Stats;
  readonly rates: Rates;
  readonly steps: readonly Step[];
  readonly mood: "holdup" | "blocked" | "flowing" | "idle" | "stopped";
  /** What it has mostly been waiting for. */
  readonly waitingOn: WaitingOn;
}

export interface View {
  readonly state: ChainState;
  /** The milliseconds that the charts cover. */
  readonly span: number;
  /** Whether the event loop has had next to no rest. */
  readonly saturated: boolean;
  readonly stages: readonly StageView[];
}

/** A young service's charts are not left mostly empty. */
const SHORTER_SPANS = [60_000, 120_000];
const SATURATED = 0.95;

export function viewOf(chain: Chain, samples: readonly Sample[]): View {
  const { state, places } = chain;
  const span = SHORTER_SPANS.find((span) => (samples.length - 1) * INTERVAL <= span) ?? SPAN;
  const holdup = state === "running" ? findHoldup(places, samples) : undefined;
  const recent = samples.slice(-RECENT);

  const stages = chain.read().flatMap((stats, at): StageView[] => {
    const place = places[at];
    if (!place) return [];
    const rates = recentRates(samples, at);
    const usual = commonest(recent.map(({ stages }) => stages[at]?.waitingOn)) ?? stats.waitingOn;
    const waitingOn = at === holdup?.at ? holdup.waitingOn : usual;
    const mood = moodOf(stats, rates, waitingOn, at === holdup?.at);
    return [{ ...place, stats, rates, steps: stepsOf(samples, at, span), mood, waitingOn }];
  });
  const saturated = recent.length === RECENT && recent.every(({ busy }) => busy >= SATURATED);
  return { state, span, saturated, stages };
}

function moodOf(stats: Stats, rates: Rates, usual: WaitingOn, holdsUp: boolean): StageView["mood"] {
  if (stats.waitingOn === "nothing") return "stopped";
  if (holdsUp) return "holdup";
  if (usual === "output") return "blocked";
  return rates.processed + rates.shed + rates.lost > 0 ? "flowing" : "idle";
}

function commonest<T>(values: readonly T[]): T | undefined {
  const times = (value: T): number => values.filter((other) => other === value).length;
  return values.toSorted((a, b) => times(a) - times(b)).at(-1);
}
