// The lines at the top of the page: all that someone in a hurry reads.
import type { WaitingOn } from "@gopipes/core";
import type { Trouble } from "../trouble.js";
import { count, rate } from "./figures.js";
import { html, type Markup } from "./html.js";
import type { StageView, View } from "./view.js";

export interface Verdict {
  readonly tone: "good" | "quiet" | "warn" | "bad";
  /** For the browser's tab, if the tone's own would mislead. */
  readonly title?: string | undefined;
  readonly headline: Markup;
  /** A paragraph each. */
  readonly details: readonly (Markup | string)[];
  /** What is being lost now, and where. */
  readonly loss?: string | undefined;
}

const WAITS: ReadonlyMap<WaitingOn, string> = new Map([
  ["work", "busy with its work"],
  ["output", "waiting for its reader"],
  ["pause", "paused"],
  ["retry", "waiting to try again"],
  ["network", "waiting for the network"],
  ["response", "waiting for a response"],
  ["server", "waiting for its server"],
]);

const GRAVEST_FIRST: readonly Trouble["effect"][] = ["holds", "drops", "fills", "lags"];
/** More names than this would push the stages out of sight. Their rows are marked all the same. */
const MOST_NAMED = 4;

export function describeWait(waitingOn: WaitingOn): string {
  return WAITS.get(waitingOn) ?? `waiting for ${waitingOn}`;
}

export function verdictOn({ state, saturated, stages, troubles }: View): Verdict {
  if (state === "failed")
    return {
      tone: "bad",
      headline: html`The chain has failed`,
      details: ["The service's own log has the error."],
    };
  if (state === "ended")
    return { tone: "quiet", headline: html`The chain has ended`, details: ["These are its final counts."] };

  const loss = describeLoss(stages);
  const cases = GRAVEST_FIRST.flatMap((effect) =>
    troubles.flatMap((trouble) => (trouble.effect === effect ? caseOf(trouble, stages) : [])),
  );
  if (cases[0]) return { ...verdictOnCases(cases[0], cases), loss };
  if (stages.every(({ mood }) => mood !== "flowing") && !loss)
    return { tone: "quiet", headline: html`Idle`, details: ["The chain is running, and nothing is moving."] };
  // A sample is taken between turns of the loop, so it never finds a synchronous stage at work.
  if (saturated) {
    const details = [
      "The process has no idle time. Synchronous work, in the chain or beside it, sets the pace.",
    ];
    return { tone: "warn", headline: html`The <b>event loop</b> is full`, details, loss };
  }
  const details = ["No stage is holding the chain up."];
  if (loss) return { tone: "bad", headline: html`Items are being lost`, details, loss };
  return { tone: "good", headline: html`Flowing freely`, details };
}

/** A trouble in words. */
interface Case {
  readonly effect: Trouble["effect"];
  readonly name: Markup;
  /** Follows "is". */
  readonly state: string;
  /** Follows "is" too, and ends the sentence. */
  readonly wait: string;
  /** The items in the stages before it. */
  readonly queued: number;
  /** A sentence on what that comes to. */
  readonly outcome: string | undefined;
  readonly isDropping: boolean;
}

function verdictOnCases(gravest: Case, cases: readonly Case[]): Verdict {
  const alike = cases.filter(({ state }) => state === gravest.state);
  const [first, second] = alike.map(({ name }) => html`<b>${name}</b>`);
  const subject =
    alike.length > 2
      ? html`<b>${alike.length} stages</b> are`
      : html`${first} ${second ? html`and ${second} are` : "is"}`;
  // Those that hold the chain up have the same items behind them, or copies of those.
  const sharers = gravest.effect === "holds" && alike.length > 1 ? alike : [];
  const details = cases.slice(0, MOST_NAMED).map((one) => {
    const { name, state, wait, queued, outcome } = one;
    const lead = !alike.includes(one) ? html`${name} is ${state}. It` : alike.length > 1 ? name : "It";
    return html`${lead} is ${wait} ${!sharers.includes(one) && describeQueue(queued, "it")} ${outcome}`;
  });
  const last = [
    describeQueue(
      Math.max(0, ...sharers.map(({ queued }) => queued)),
      sharers.length === cases.length ? "them" : "those that hold the chain up",
    ),
    cases.length > MOST_NAMED ? `The rows below mark ${cases.length - MOST_NAMED} more.` : "",
  ]
    .join(" ")
    .trim();
  return {
    tone: gravest.isDropping ? "bad" : "warn",
    title: gravest.effect === "holds" ? undefined : "In trouble",
    headline: html`${subject} ${gravest.state}`,
    details: last ? [...details, last] : details,
  };
}

function caseOf({ at, effect, isAway, behind }: Trouble, stages: readonly StageView[]): Case[] {
  const stage = stages[at];
  if (!stage) return [];
  const { label, waitingOn, rates, stats } = stage;
  const before = behind.flatMap((position) => stages[position] ?? []);
  const isDropping = effect === "drops" && before.some((one) => one.dropsWhenFull && one.rates.lost > 0);
  const condition = isAway && waitingOn !== "disk space" ? "away" : "falling behind";
  const pace = rates.processed > 0 ? `passes ${rate(rates.processed)} a second` : "passes nothing";

  const outcomes = {
    holds: undefined,
    drops: `Its queue drops ${isDropping ? "what does not fit" : "once it is full"}, so the chain need not wait for it.`,
    fills: "The other branches go on for now.",
    lags: stats.held > 1 ? `It holds ${count(stats.held)} items.` : undefined,
  };
  return [
    {
      effect,
      name: html`<a href="#stage-${at}"><bdi>${label}</bdi></a>`,
      state: effect === "holds" ? "holding the chain up" : `${condition}${isDropping ? " and dropping" : ""}`,
      wait: `${describeWait(waitingOn)}, and ${pace}.`,
      queued: before.reduce((sum, one) => sum + one.stats.held, 0),
      outcome: outcomes[effect],
      isDropping,
    },
  ];
}

function describeQueue(items: number, whom: string): string {
  return items > 0 ? `${count(items)} ${items === 1 ? "item waits" : "items wait"} behind ${whom}.` : "";
}

/** Each stage has its own figure: a sum would count an item once for each branch that loses a copy of it. */
function describeLoss(stages: readonly StageView[]): string | undefined {
  const losing = stages.filter(({ rates }) => rates.lost > 0);
  const worst = new Set(losing.toSorted((a, b) => b.rates.lost - a.rates.lost).slice(0, MOST_NAMED));
  const losses = losing
    .filter((stage) => worst.has(stage))
    .map(({ label, rates }) => `${rate(rates.lost)} a second at ${label}`);
  const more = losing.length > worst.size ? `, and at ${losing.length - worst.size} more` : "";
  return losses.length > 0 ? `Losing ${losses.join(", ")}${more}.` : undefined;
}
