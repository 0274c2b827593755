// The page is drawn here, whole, for each request. The browser only asks again and shows the difference.
import { createHash } from "node:crypto";
import type { Chain } from "../chain.js";
import { type History, INTERVAL } from "../history.js";
import type { Reply } from "../server.js";
import { chart, peakOf } from "./chart.js";
import { keepFresh } from "./client.js";
import { html, Markup } from "./html.js";
import { layOut } from "./layout.js";
import { gutter } from "./rails.js";
import { row } from "./row.js";
import { STYLE } from "./style.js";
import { verdictOn } from "./verdict.js";
import { viewOf } from "./view.js";

/** How long the browser waits for an answer before it says that it has lost the service. */
const PATIENCE = 4000;
const SCRIPT = `(${keepFresh.toString()})(${INTERVAL}, ${PATIENCE})`;

const TITLES = { good: "Flowing", quiet: "At rest", warn: "Held up", bad: "In trouble" };

export function renderPage(chain: Chain, history: History): Reply {
  const view = viewOf(chain, history.samples);
  const { stages, span } = view;
  const { tone, title = TITLES[tone], headline, details, loss } = verdictOn(view);
  const layout = layOut(chain.places);
  const peak = stages.reduce((most, { steps }) => Math.max(most, peakOf(steps)), 0);

  const page = html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${title} · gopipes</title>
        <link rel="icon" href="data:," />
        ${new Markup(`<style>${STYLE}</style>`)}
      </head>
      <body>
        <header>
          <span class="brand">gopipes</span>
          <nav><a href="metrics">metrics</a><a href="healthz">health</a></nav>
        </header>
        <p id="notice" role="alert"></p>
        <main id="chain" class="${layout.lanes > 1 && "branched"}">
          <section class="verdict ${tone}">
            <h1 aria-live="polite">${headline}</h1>
            <div class="${details.length === 1 && "brief"}">
              ${details.map((detail) => html`<p>${detail}</p>`)}
              <p class="loss">${loss}</p>
            </div>
          </section>
          <div class="heads" aria-hidden="true">
            ${gutter(layout.lanes)}
            <span>Stage</span>
            <span class="axis"><span>${span / 60_000} min ago</span><span>now</span></span>
            <span>Rate</span><span>Holds</span><span>Dropped</span>
          </div>
          <ol>
            ${layout.rows.map(({ at }, index) => row(layout, index, stages, chart(stages[at]?.steps ?? [], span, peak)))}
          </ol>
          <p class="legend">
            <span class="passed">passed on</span><span class="shed">dropped on purpose</span
            ><span class="lost">lost</span>
          </p>
        </main>
        ${new Markup(`<script>${SCRIPT}</script>`)}
      </body>
    </html>`;
  const headers = { "content-type": "text/html; charset=utf-8", "content-security-policy": policy() };
  return { headers, body: page.text };
}

/** Lets the page run its own script and style, and fetch itself. */
function policy(): string {
  const hashOf = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
  return [
    "default-src 'none'",
    `script-src ${hashOf(SCRIPT)}`,
    `style-src ${hashOf(STYLE)}`,
    "connect-src 'self'",
    "img-src data:",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join("; ");
}
