import { IS_LOSS, ownFields, REASONS } from "../chain.js";
import { count, rate } from "./figures.js";
import { html, type Markup } from "./html.js";
import { describeWait } from "./verdict.js";
import type { StageView } from "./view.js";

/** One stage. A line joins it to the row above if it reads that one; any other input is named. */
export function row(stage: StageView, at: number, stages: readonly StageView[], chart: Markup): Markup {
  const { label, inputs, mood, rates, stats } = stage;
  const joined = inputs.includes(at - 1);
  const joins = [joined && "from-above", stages[at + 1]?.inputs.includes(at) && "to-below"].filter(Boolean);
  const from = inputs.map((input) => stages[input]?.label).join(", ");
  const keys = ownFields(stats).get("keys");

  return html`<li class="stage ${mood} ${joins.join(" ")}">
    <div class="rail"></div>
    <div class="who">
      <h2>${label}</h2>
      <p class="mood">${describe(stage)}</p>
      ${inputs.length > Number(joined) && html`<p class="from">from ${from}</p>`}
    </div>
    ${chart}
    <div class="rate">
      <strong>${rate(rates.processed)}<small>/s</small></strong>
      <p>${count(stats.processed)} in all</p>
    </div>
    <div class="held ${stats.held === 0 && "none"}">
      <strong>${count(stats.held)}<small> held</small></strong>
      <p>${keys !== undefined && `${count(keys)} keys`}</p>
    </div>
    <dl class="drops">${drops(stage)}</dl>
  </li>`;
}

function describe({ mood, waitingOn }: StageView): string {
  if (mood === "holdup") return describeWait(waitingOn);
  if (mood === "blocked") return "backed up";
  return mood === "idle" && waitingOn !== "input" ? describeWait(waitingOn) : mood;
}

function drops({ stats }: StageView): Markup[] {
  const line = (kind: string, name: string, total: number): Markup =>
    html`<div class="${total > 0 ? kind : "none"}">
      <dt>${name}</dt>
      <dd>${count(total)}</dd>
    </div>`;
  const lines = REASONS.flatMap((reason) => {
    const total = stats.droppedBy[reason];
    return total ? line(IS_LOSS[reason] ? "lost" : "shed", reason, total) : [];
  });
  const fields = ownFields(stats);
  const [kernel, evicted] = [fields.get("kernelDropped"), fields.get("evicted")];
  // Shown at 0 too, since to know that the kernel dropped nothing is not the same as not to know.
  if (kernel !== undefined) lines.push(line("lost", "by the kernel", kernel));
  if (evicted) lines.push(line("none", "keys evicted", evicted));
  return lines;
}
