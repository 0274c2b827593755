// The two lines at the top of the page: all that someone in a hurry reads.
import type { WaitingOn } from "@gopipes/core";
import { count, rate } from "./figures.js";
import { html, type Markup } from "./html.js";
import type { StageView, View } from "./view.js";

export interface Verdict {
  readonly tone: "good" | "quiet" | "warn" | "bad";
  readonly headline: Markup;
  readonly detail: string;
  /** What is being lost now, and where. */
  readonly loss?: string | undefined;
}

const WAITS: ReadonlyMap<WaitingOn, string> = new Map([
  ["work", "busy with its work"],
  ["output", "waiting for its reader"],
  ["pause", "paused"],
  ["retry", "waiting to try again"],
]);

export function describeWait(waitingOn: WaitingOn): string {
  return WAITS.get(waitingOn) ?? `waiting for ${waitingOn}`;
}

export function verdictOn({ state, saturated, stages }: View): Verdict {
  if (state === "failed")
    return {
      tone: "bad",
      headline: html`The chain has failed`,
      detail: "The service's own log has the error.",
    };
  if (state === "ended")
    return { tone: "quiet", headline: html`The chain has ended`, detail: "These are its final counts." };

  const loss = describeLoss(stages);
  const holdup = stages.find(({ mood }) => mood === "holdup");
  if (holdup) {
    const { label, waitingOn, rates } = holdup;
    const pace = rates.processed > 0 ? `passes ${rate(rates.processed)} a second` : "passes nothing";
    const behind = heldBefore(stages, holdup);
    const queue =
      behind > 0 ? ` ${count(behind)} ${behind === 1 ? "item waits" : "items wait"} behind it.` : "";
    const headline = html`<b><bdi>${label}</bdi></b> is holding the chain up`;
    return { tone: "warn", headline, detail: `It is ${describeWait(waitingOn)}, and ${pace}.${queue}`, loss };
  }
  if (stages.every(({ mood }) => mood !== "flowing") && !loss)
    return { tone: "quiet", headline: html`Idle`, detail: "The chain is running, and nothing is moving." };
  // A sample is taken between turns of the loop, so it never finds a synchronous stage at work.
  if (saturated) {
    const detail =
      "The process has no idle time. Synchronous work, in the chain or beside it, sets the pace.";
    return { tone: "warn", headline: html`The <b>event loop</b> is full`, detail, loss };
  }
  const detail = "No stage is holding the chain up.";
  if (loss) return { tone: "bad", headline: html`Items are being lost`, detail, loss };
  return { tone: "good", headline: html`Flowing freely`, detail };
}

function describeLoss(stages: readonly StageView[]): string | undefined {
  const losses = stages
    .filter(({ rates }) => rates.lost > 0)
    .map(({ label, rates }) => `${rate(rates.lost)} a second at ${label}`);
  return losses.length > 0 ? `Losing ${losses.join(", ")}.` : undefined;
}

function heldBefore(stages: readonly StageView[], { inputs }: StageView): number {
  const before = new Set(inputs);
  for (const at of before) for (const input of stages[at]?.inputs ?? []) before.add(input);
  return [...before].reduce((sum, at) => sum + (stages[at]?.stats.held ?? 0), 0);
}
