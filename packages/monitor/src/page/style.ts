export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #f6f7f9; --card: #fff; --rule: #e3e6eb; --ink: #171c26; --faint: #616b7c;
  --passed: #0a7f8c; --shed: #8d7fd0; --lost: #cf2f45; --warn: #a85a00; --glow: #fff6e4; --rail: #c3cad5;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #0e1117; --card: #161b24; --rule: #262d3a; --ink: #e8ecf3; --faint: #929db0;
    --passed: #3cc8d4; --shed: #a498ea; --lost: #ff7080; --warn: #ffb547; --glow: #2a2316; --rail: #414b5d;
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
a { margin-left: 18px; color: inherit; text-underline-offset: 3px; text-decoration-color: var(--rail); }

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
.verdict p { margin-top: 4px; font-size: 15px; color: var(--faint); }
.loss { color: var(--lost); font-weight: 600; }

.heads, .stage {
  display: grid; grid-template-columns: 20px 150px minmax(0, 1fr) 124px 96px 204px;
  column-gap: 16px; padding: 0 20px;
}
.heads { margin: 0 1px 6px; font-size: 12px; color: var(--faint); text-align: right; }
.heads > :first-child { grid-column: 2; text-align: left; }
.axis { display: flex; justify-content: space-between; }
ol { list-style: none; border: 1px solid var(--rule); border-radius: 12px; background: var(--card); overflow: hidden; }
.stage { --tone: var(--passed); align-items: center; }
.stage + .stage { box-shadow: 0 -1px var(--rule); }
.stage.idle, .stage.stopped { --tone: var(--faint); }
.stage.blocked, .stage.holdup { --tone: var(--warn); }
.stage.holdup { background: var(--glow); }
.stage p { font-size: 12.5px; color: var(--faint); }
h2 { font-size: 16px; font-weight: 600; }
.who, .drops { padding: 8px 0; }
.stage .mood { color: var(--tone); }
.holdup .mood { font-weight: 600; }

/* The pipe itself: swollen where items are backed up, down to the stage that holds them. */
.rail {
  --above: var(--rail); --below: var(--rail); --in: 0px; --out: 0px; position: relative; align-self: stretch;
  background:
    linear-gradient(var(--above) 0 0) top / var(--in) 50% no-repeat,
    linear-gradient(var(--below) 0 0) bottom / var(--out) 50% no-repeat;
}
.from-above .rail { --in: 2px; }
.to-below .rail { --out: 2px; }
.blocked.to-below .rail { --out: 6px; --below: var(--warn); }
.blocked + .from-above .rail { --in: 6px; --above: var(--warn); }
.rail::after {
  content: ""; position: absolute; inset: calc(50% - 8px) 2px; border: 3px solid var(--tone);
  border-radius: 50%; background: var(--card);
}
.holdup .rail::after { inset: calc(50% - 6px) -4px; border-radius: 4px; background: var(--warn); }
.stopped .rail::after { border-radius: 3px; }

.chart { position: relative; padding: 18px 0 10px; }
.scale { position: absolute; top: 3px; font-size: 10.5px; color: var(--faint); }
svg {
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

@media (max-width: 900px) {
  body { padding: 14px 12px; }
  h1 { font-size: 22px; }
  .heads, .stage { grid-template-columns: 20px minmax(0, 1fr) auto; column-gap: 12px; padding: 0 14px; }
  .heads > * { display: none; }
  .heads .axis { display: flex; grid-column: 2 / 4; }
  .stage { grid-template-areas: "rail who rate" "rail chart chart" "rail held drops"; }
  .rail { grid-area: rail; }
  .who { grid-area: who; padding: 10px 0 0; }
  .rate { grid-area: rate; padding-top: 10px; }
  .chart { grid-area: chart; padding-bottom: 6px; }
  .held { grid-area: held; align-self: start; padding-bottom: 10px; text-align: left; }
  .held strong { font-size: 13px; }
  .held small { display: inline; }
  .held p { min-height: 0; }
  .drops { grid-area: drops; align-self: start; padding: 0 0 10px; }
}
`;
