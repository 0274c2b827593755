// Pages on loopback, in the machine's own Chromium.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { chromiumOptions } from "@gopipes/test-support/chromium";
import { chromium } from "playwright-core";
import { onTestFinished } from "vitest";
import { indexedPackages } from "../../../.scripts/root-package.mjs";
import { filesIn } from "../../../.scripts/workspace.mjs";

/** Named here, and not found as the build finds them, so that no package leaves the browser by accident. */
const NEED_A_SYSTEM = ["file", "reliable-udp", "udp", "worker"];

/** The packages that must run in a browser. */
export const portable = indexedPackages().filter(({ name }) => !NEED_A_SYSTEM.includes(name));

/** Serves the scripts below `dir` as they are, and `html` at every other path. */
export async function serve(dir: string, html: string) {
  const scripts = new Set(filesIn(dir).map((file) => `/${file}`));
  const server = createServer(({ url = "/" }, response) => {
    response.setHeader("content-type", scripts.has(url) ? "text/javascript" : "text/html");
    response.end(scripts.has(url) ? readFileSync(join(dir, url)) : html);
  });
  onTestFinished(() => void server.close());
  await once(server.listen(0, "127.0.0.1"), "listening");
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
}

/** Opens a page. `said` gathers its logs, warnings and uncaught errors. */
export async function visit(url: string) {
  const browser = await chromium.launch(chromiumOptions());
  onTestFinished(() => browser.close());
  console.log(`Chromium is ${browser.version()}`);
  const page = await browser.newPage();
  const said: string[] = [];
  page.on("console", (message) => message.type() === "debug" || said.push(message.text()));
  page.on("pageerror", (error) => said.push(`uncaught: ${error.message}`));
  await page.goto(url);
  return { page, said };
}
