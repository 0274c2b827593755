import { IS_LOSS, ownFields, REASONS } from "../chain.js";
import { count, rate } from "./figures.js";
import { html, type Markup } from "./html.js";
import type { Layout } from "./layout.js";
import { rails } from "./rails.js";
import { describeWait } from "./verdict.js";
import type { StageView } from "./view.js";

/** The row at `index` of the layout. */
export function row(layout: Layout, index: number, stages: readonly StageView[], chart: Markup): Markup {
  const [above, place] = [layout.rows[index - 1], layout.rows[index]];
  const stage = place && stages[place.at];
  if (!stage) return html``;
  const { label, inputs, readers, mood, rates, stats } = stage;
  const follows = above && inputs.length === 1 && inputs[0] === above.at && above.lane === place.lane;
  const opensChain = above && inputs.length === 0 && place.past.length === 0;
  const keys = ownFields(stats).get("keys");
  // What the rails show, for those who cannot see them. A stage that only follows the one above needs no words.
  const links = [
    above &&
      !follows &&
      `reads ${inputs.map((input) => stages[input]?.label).join(", ") || "no other stage"}`,
    readers.length > 1 && `feeds ${readers.length} branches`,
  ].filter(Boolean);

  return html`<li
    id="stage-${place.at}"
    class="stage ${mood} ${follows && "follows"} ${opensChain && "opens"}"
  >
    ${rails(place, layout.lanes, stages)}
    <div class="who">
      <h2>${label}</h2>
      <p class="mood">${describe(stage)}</p>
      ${links.length > 0 && html`<p class="links">${links.join("; ")}</p>`}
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
  if (mood === "holdup" || mood === "trouble") return describeWait(waitingOn);
  if (mood === "blocked") return "backed up";
  if (mood === "starved") return "held back";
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
