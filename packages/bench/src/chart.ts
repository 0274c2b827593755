import { figure, type Standing } from "./compare.js";
import type { Suite } from "./suite.js";

export interface Result {
  readonly suite: Suite;
  readonly standings: readonly Standing[];
}

const WIDTH = 760;
const LABELS = 250;
const LONGEST_BAR = 440;
const ROW = 22;
const HEADING = 54;

const STYLE = `text { font: 13px sans-serif; fill: #222 } .title { font-weight: bold } .unit { fill: #666 }
rect { fill: #c4c9d1 } .own { fill: #0b7f86 } line { stroke: #222 }`;

const escaped = (text: string): string => text.replace(/[<>&"]/g, (char) => `&#${char.charCodeAt(0)};`);

/** An SVG with a bar for each contender's median, and a line for its range. Each suite has its own scale. */
export function chart(results: readonly Result[]): string {
  const parts: string[] = [];
  let y = 0;
  for (const { suite, standings } of results) {
    y += HEADING;
    parts.push(
      `<text class="title" x="16" y="${y - 26}">${escaped(suite.title)}</text>`,
      `<text class="unit" x="${LABELS}" y="${y - 8}">${escaped(suite.unit)}</text>`,
    );
    const scale = LONGEST_BAR / Math.max(...standings.map(({ highest }) => highest));
    const x = (value: number): number => Math.round(LABELS + value * scale);
    for (const { name, median, lowest, highest } of standings) {
      const kind = name.startsWith("gopipes") ? "own" : "peer";
      parts.push(
        `<text x="${LABELS - 8}" y="${y + 12}" text-anchor="end">${escaped(name)}</text>`,
        `<rect class="${kind}" x="${LABELS}" y="${y}" width="${x(median) - LABELS}" height="16"/>`,
        `<line x1="${x(lowest)}" x2="${x(highest)}" y1="${y + 8}" y2="${y + 8}"/>`,
        `<text x="${x(highest) + 6}" y="${y + 12}">${figure(median)}</text>`,
      );
      y += ROW;
    }
  }
  const size = `width="${WIDTH}" height="${y + 12}"`;
  const opening = `<svg xmlns="http://www.w3.org/2000/svg" ${size}><style>${STYLE}</style>`;
  return [opening, `<rect ${size} style="fill: #fff"/>`, ...parts, "</svg>", ""].join("\n");
}
