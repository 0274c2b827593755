// One row's share of the rails. They are swollen where items are backed up, down to the stage that holds them.
import { html, type Markup } from "./html.js";
import type { Rail, Row } from "./layout.js";
import type { StageView } from "./view.js";

const MARGIN = 14;
const LANE = 22;
/** Lanes move closer together to keep within this, which leaves a phone room for the rest. */
const WIDEST = 66;
/** How far above or below the stage a rail starts to bend. No row is lower than twice this. */
const BEND = 27;
/** A row's height is the browser's to decide, so a rail is drawn too long, and is cut at the row's edge. */
const FAR = 4000;

const pitchOf = (lanes: number): number => Math.min(LANE, WIDEST / (lanes - 1));
const widthOf = (lanes: number): number => Math.round(2 * MARGIN + pitchOf(lanes) * (lanes - 1));

/** As wide as the rails, for the line of headings. */
export function gutter(lanes: number): Markup {
  return html`<svg class="gutter" width="${widthOf(lanes)}" height="1"></svg>`;
}

export function rails({ lane, into, out, past }: Row, lanes: number, stages: readonly StageView[]): Markup {
  const xOf = (lane: number): number => Math.round(MARGIN + lane * pitchOf(lanes));
  const x = xOf(lane);
  const bent = (rail: Rail, sign: 1 | -1): string => {
    const [edge, bend] = [xOf(rail.lane), sign * BEND];
    return `M${edge},${sign * FAR}V${bend}C${edge},${(bend * 2) / 9} ${x},${(bend * 2) / 3} ${x},0`;
  };
  const isSwollen = ({ from, to }: Rail): boolean =>
    from.some((input) => to.some((reader) => stages[input]?.waitsFor.includes(reader)));
  const paths = [
    ...past.map((rail) => ({ rail, d: `M${xOf(rail.lane)},${-FAR}V${FAR}` })),
    ...into.map((rail) => ({ rail, d: bent(rail, -1) })),
    ...(out ? [{ rail: out, d: bent(out, 1) }] : []),
  ];
  const outline = (swollen: boolean): string =>
    paths.flatMap(({ rail, d }) => (isSwollen(rail) === swollen ? d : [])).join("");

  return html`<div class="rail" aria-hidden="true">
    ${gutter(lanes)}
    <svg>
      <g class="level">
        <path d="${outline(false)}" />
        <path class="swollen" d="${outline(true)}" />
        <g transform="translate(${x})"><rect x="-6.5" y="-6.5" width="13" height="13" rx="6.5" /></g>
      </g>
    </svg>
  </div>`;
}
