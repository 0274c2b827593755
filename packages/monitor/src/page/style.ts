export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #f6f7f9; --card: #fff; --rule: #e3e6eb; --ink: #171c26; --faint: #616b7c;
  --passed: #0a7f8c; --shed: #8d7fd0; --lost: #cf2f45; --warn: #a85a00; --glow: #fff6e4; --rail: #c3cad5;
  --track: #8792a4;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #0e1117; --card: #161b24; --rule: #262d3a; --ink: #e8ecf3; --faint: #929db0;
    --passed: #3cc8d4; --shed: #a498ea; --lost: #ff7080; --warn: #ffb547; --glow: #2a2316; --rail: #414b5d;
    --track: #66738a;
  }
}
* { box-sizing: border-box; margin: 0; padding: 0; }
body {
  max-width: 1180px; margin: auto; padding: 20px 28px; background: var(--page); color: var(--ink);
  font: 14px/1.4 system-ui, -apple-system, "Segoe UI", "Liberation Sans", sans-serif;
  font-variant-numeric: tabular-nums; overflow-wrap: anywhere;
}
header { display: flex; justify-content: space-between; color: var(--faint); }
.brand { font-weight: 700; letter-spacing: 0.02em; }
nav a { margin-left: 18px; }
a { color: inherit; text-underline-offset: 3px; text-decoration-color: var(--rail); }

#notice:not(:empty) {
  position: sticky; top: 8px; z-index: 1; margin-top: 16px; padding: 12px 16px; border-radius: 10px;
  background: var(--lost); color: var(--page); font-weight: 600;
}
[data-lost] main { opacity: 0.45; filter: grayscale(1); }

.verdict { --tone: var(--faint); margin: 22px 0 24px; padding-left: 18px; border-left: 5px solid var(--tone); }
.verdict.good { --tone: var(--passed); }
.verdict.warn { --tone: var(--warn); }
.verdict.bad { --tone: var(--lost); }
h1 { font-size: 28px; line-height: 1.25; font-weight: 600; letter-spacing: -0.02em; }
h1 b { color: var(--tone); font-weight: inherit; }
h1 a:not(:hover) { text-decoration: none; }
.verdict div { font-size: 15px; color: var(--faint); }
.verdict div, .verdict p:not(:empty) { margin-top: 4px; }
.verdict p a { color: var(--ink); font-weight: 600; }
.brief p { display: inline; }
.loss { color: var(--lost); font-weight: 600; }

.heads, .stage {
  display: grid; grid-template-columns: auto var(--names, 150px) minmax(0, 1fr) 124px 96px var(--drops, 204px);
  column-gap: 16px; padding: 0 20px;
}
.heads { margin: 0 1px 6px; font-size: 12px; color: var(--faint); text-align: right; }
.gutter { display: block; margin: 0 -4px; }
.gutter + span { text-align: left; }
.axis { display: flex; justify-content: space-between; }
ol { list-style: none; border: 1px solid var(--rule); border-radius: 12px; background: var(--card); overflow: hidden; }
.stage { --tone: var(--passed); align-items: center; }
.stage + .stage { box-shadow: 0 -1px var(--rule); }
.stage.idle, .stage.starved, .stage.stopped { --tone: var(--faint); }
.stage.blocked, .stage.holdup, .stage.trouble { --tone: var(--warn); }
.stage.holdup, .stage.trouble { background: var(--glow); }
.stage.opens { border-top: 8px solid var(--page); box-shadow: 0 -1px var(--rule), inset 0 1px var(--rule); }
.stage p { font-size: 12.5px; color: var(--faint); }
h2 { font-size: 16px; font-weight: 600; }
.who, .drops { padding: 8px 0; }
.stage .mood { color: var(--tone); }
.holdup .mood, .trouble .mood { font-weight: 600; }
.who { position: relative; }
.links { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); white-space: nowrap; }

.rail { position: relative; align-self: stretch; }
.rail .gutter + svg { position: absolute; left: -4px; width: calc(100% + 8px); top: 0; height: 100%; }
.level { transform: translateY(50%); }
.rail path { fill: none; stroke: var(--rail); stroke-width: 2; }
.rail .swollen { stroke: var(--warn); stroke-width: 6; }
.rail rect { fill: var(--card); stroke: var(--tone); stroke-width: 3; }
.trouble .rail rect { fill: var(--warn); }
.holdup .rail rect { x: -12.5px; y: -4.5px; width: 25px; height: 9px; rx: 2.5px; fill: var(--warn); }
.stopped .rail rect { rx: 1.5px; }

/* A graph has more rows and longer names than a chain. Only where a branch begins is there a full rule. */
.branched { --names: 290px; --drops: 176px; }
.branched .rail path:not(.swollen) { stroke: var(--track); }
@media (min-width: 901px) { .branched .stage.follows { box-shadow: none; } }
.branched .chart { padding: 17px 0 7px; }
.branched .chart svg { height: 34px; }
.branched h2 { font-size: 15px; line-height: 1.3; }
.branched strong { font-size: 17px; }

.chart { position: relative; padding: 18px 0 10px; }
.scale { position: absolute; top: 3px; font-size: 10.5px; color: var(--faint); }
.chart svg {
  display: block; width: 100%; height: 52px; overflow: visible;
  border-top: 1px dotted var(--rule); border-bottom: 1px solid var(--rule);
}
.passed { --kind: var(--passed); --fill: 0.2; }
.shed { --kind: var(--shed); --fill: 0.5; }
.lost { --kind: var(--lost); --fill: 0.75; }
polygon { fill: var(--kind); fill-opacity: var(--fill); }
polyline { fill: none; stroke: var(--passed); stroke-width: 1.5; stroke-linejoin: round; vector-effect: non-scaling-stroke; }

.rate, .held { text-align: right; }
.rate p, .held p { min-height: 1.4em; }
strong { font-size: 19px; font-weight: 600; }
small { font-size: 12.5px; font-weight: 400; color: var(--faint); }
.held small { display: none; }
.none, .none strong { color: var(--faint); font-weight: 400; }
.drops { padding-left: 14px; font-size: 13px; }
.drops div { display: flex; flex-wrap: wrap; column-gap: 8px; white-space: nowrap; }
.drops dd { margin-left: auto; }
.drops .lost { color: var(--lost); font-weight: 600; }
.drops dt::before, .legend span::before {
  content: ""; display: inline-block; width: 8px; height: 8px; margin-right: 6px; border-radius: 2px;
  background: var(--kind, var(--rail));
}
.legend { display: flex; flex-wrap: wrap; gap: 0 20px; margin: 12px 20px 0; font-size: 12px; color: var(--faint); }

@media (max-width: 1040px) { .branched { --names: 170px; } }
@media (max-width: 900px) {
  body { padding: 14px 12px; }
  h1 { font-size: 22px; }
  .heads, .stage { grid-template-columns: auto minmax(0, 1fr) auto; column-gap: 12px; padding: 0 14px; }
  .heads > span { display: none; }
  .heads .axis { display: flex; grid-column: 2 / 4; }
  .stage { grid-template-areas: "rail who rate" "rail chart chart" "rail held drops"; }
  .rail { grid-area: rail; }
  .branched .stage {
    grid-template-columns: auto auto minmax(0, 1fr) auto;
    grid-template-areas: "rail who who rate" "rail chart chart chart" "rail held drops drops";
  }
  .branched .drops { justify-self: end; }
  .branched .level { transform: translateY(28px); }
  .who { grid-area: who; padding: 10px 0 0; }
  .rate { grid-area: rate; padding-top: 10px; }
  .chart { grid-area: chart; padding-bottom: 6px; }
  .held { grid-area: held; align-self: start; padding-bottom: 10px; text-align: left; }
  .stage .held strong { font-size: 13px; }
  .held small { display: inline; }
  .held p { min-height: 0; }
  .drops { grid-area: drops; align-self: start; padding: 0 0 10px; }
}
`;
