import { rate } from "./figures.js";
import { html, type Markup } from "./html.js";
import type { Step } from "./rates.js";

const WIDTH = 1200;
const HEIGHT = 200;
/** A stage this much quieter than the busiest, as one after a Batch is, would be a flat line on its scale. */
const OWN_SCALE_BELOW = 1 / 20;

export function peakOf(steps: readonly Step[]): number {
  return Math.max(0, ...steps.map(({ processed, shed, lost }) => processed + shed + lost));
}

/** One stage's rates, stacked. Stages share the scale of `chainPeak`, so that a narrowing shows. */
export function chart(steps: readonly Step[], span: number, chainPeak: number): Markup {
  const peak = peakOf(steps);
  const top = roundUp(peak > 0 && peak < chainPeak * OWN_SCALE_BELOW ? peak : chainPeak);
  const x = (age: number): number => Math.round(WIDTH * (1 - age / span));
  const [first] = steps;

  const edge = (height: (step: Step) => number): string[] => {
    const point = (age: number, step: Step): string =>
      `${x(age)},${Math.round(HEIGHT * (1 - height(step) / top))}`;
    return first ? [point(first.from, first), ...steps.map((step) => point(step.to, step))] : [];
  };
  const floor = edge(() => 0);
  const passed = edge(({ processed }) => processed);
  const shed = edge(({ processed, shed }) => processed + shed);
  const lost = edge(({ processed, shed, lost }) => processed + shed + lost);
  const band = (kind: string, upper: string[], lower: string[]): Markup => {
    const isEmpty = upper.every((point, index) => point === lower[index]);
    const points = isEmpty ? "" : [...upper, ...lower.toReversed()].join(" ");
    return html`<polygon class="${kind}" points="${points}" />`;
  };

  return html`<div class="chart">
    <span class="scale">${rate(top)}/s</span>
    <svg
      viewBox="0 0 ${WIDTH} ${HEIGHT}"
      preserveAspectRatio="none"
      role="img"
      aria-label="peak ${rate(peak)} a second"
    >
      ${band("passed", passed, floor)}${band("shed", shed, passed)}${band("lost", lost, shed)}
      <polyline points="${passed.join(" ")}" />
    </svg>
  </div>`;
}

/** To a round number, so that the scale seldom changes. */
function roundUp(value: number): number {
  if (value <= 1) return 1;
  const unit = 10 ** Math.floor(Math.log10(value));
  return unit * ([1, 1.5, 2, 3, 4, 5, 6, 8].find((step) => step * unit >= value) ?? 10);
}
