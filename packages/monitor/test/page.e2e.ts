import { monitor } from "@gopipes/monitor";
import { NullConsumePipe } from "@gopipes/null-consume";
import { chromiumOptions } from "@gopipes/test-support/chromium";
import { installed } from "@gopipes/test-support/installed";
import { type Browser, type BrowserContextOptions, chromium } from "playwright-core";
import { afterAll, beforeEach, expect, onTestFinished, test } from "vitest";
import { gatedChain, service, watch } from "./rig.js";

const hasChromium = installed("chromium");
let browser: Browser;

beforeEach(async ({ skip }) => {
  skip(!hasChromium);
  browser ??= await chromium.launch(chromiumOptions());
}, 60_000);

afterAll(() => browser?.close(), 30_000);

async function open(url: string, options?: BrowserContextOptions) {
  const page = await browser.newPage(options);
  onTestFinished(() => page.close());
  const [requests, errors] = [new Set<string>(), [] as string[]];
  page.on("request", (request) => requests.add(request.url()));
  page.on("console", (message) => errors.push(message.text()));
  page.on("pageerror", (error) => errors.push(error.message));
  await page.goto(url);
  const read = async (selector: string) =>
    (await page.locator(selector).allInnerTexts()).map((text) => text.replace(/\s+/g, " ").trim());
  const until = (selector: string) => expect.poll(() => read(selector), { timeout: 15_000 });
  return { page, read, until, requests, errors };
}

/** Ten items a second for 30 seconds, of which the gate lets the first 20 seconds' through. */
async function stalled(name = "gate") {
  const chain = gatedChain({ tokens: 200, name });
  const rig = await watch(chain.sink);
  async function flow(seconds: number) {
    for (let second = 0; second < seconds; second++) {
      await chain.send(10);
      await rig.clock.advance(1000);
    }
  }
  await flow(30);
  return { ...chain, ...rig, flow };
}

test("it opens on the stalled stage and the history, and follows the recovery", async () => {
  const { server, gate, flow } = await stalled();
  const { page, read, until, requests, errors } = await open(server.url);
  expect(await read(".verdict")).toEqual([
    "gate is holding the chain up It is waiting for tokens, and passes nothing. 5 items wait behind it. " +
      "Losing 10 a second at queue.",
  ]);
  expect(await read(".who")).toEqual(["queue backed up", "gate waiting for tokens", "write idle"]);
  expect(await read(".holdup h2")).toEqual(["gate"]);
  expect(await read(".held")).toEqual(["5", "1", "0"]);
  expect(await read(".drops")).toEqual(["overflow 94", "", ""]);
  const points = await page.locator(".holdup polyline").getAttribute("points");
  expect(points?.split(" ").map((point) => point.split(",")[1])).toEqual([
    ...Array(21).fill("0"),
    ...Array(10).fill("200"),
  ]);

  const name = await page.locator(".holdup h2").elementHandle();
  await gate.addTok.send(1000);
  await flow(10);
  await until(".mood").toEqual(["flowing", "flowing", "flowing"]);
  expect(await read(".rate strong")).toEqual(["10/s", "10/s", "10/s"]);
  expect(await read(".loss")).toEqual([""]);
  expect(await name?.isVisible(), "what has not changed is not replaced").toBe(true);
  expect(await page.content()).not.toContain("secret");
  expect([...requests]).toEqual([`${server.url}/`]);
  expect(errors).toEqual([]);
});

test("it says so when it loses the service, and picks up the next one", async () => {
  const { server } = await stalled();
  const { read, until } = await open(server.url);
  await server.close();
  await until("#notice").toEqual([expect.stringContaining("Lost contact with the service")]);
  expect(await read(".holdup h2")).toEqual(["gate"]);

  await using _next = await monitor(NullConsumePipe.new({ name: "new" }), {
    listen: new URL(server.url).host,
  });
  await until("h2").toEqual(["new"]);
  expect(await read("#notice")).toEqual([""]);
});

test("a stage's name stays text, and the policy lets no other script run", async () => {
  const name = `</h2><img src=x onerror="alert('&amp;')"></script>`;
  const { server, flow } = await stalled(name);
  const { page, read, until } = await open(server.url);
  await flow(1);
  await until(".drops dd").toEqual(["104"]);
  expect(await read("h1 b, .holdup h2")).toEqual([name, name]);
  expect(await page.locator("img").count()).toBe(0);
  await page.addScriptTag({ content: "window.ran = true" }).catch(() => {});
  expect(await page.evaluate("window.ran")).toBeUndefined();
});

test("a graph has its branches beside one rail, which is swollen as far as the dead output", async () => {
  const { server, peers, flow } = await service({ file: {}, logs: {}, spare: {} });
  const { page, read, until, errors } = await open(server.url);
  peers[1]!.leave();
  await flow(10);
  await until(".holdup h2").toEqual(["logs"]);
  expect(await read(".who")).toEqual([
    "udp backed up",
    "tcp backed up reads no other stage",
    "merge backed up reads udp, tcp",
    "copies backed up feeds 3 branches",
    "queue for file held back reads copies",
    "file held back",
    "queue for logs backed up reads copies",
    "logs waiting for a connection",
    "queue for spare held back reads copies",
    "spare held back",
  ]);
  const each = <T>(selector: string, value: string) =>
    page.evaluate<T[]>(`[...document.querySelectorAll("${selector}")].map((node) => ${value})`);
  const middles = await each<number>(
    ".rail rect",
    "((box) => box.x + box.width / 2)(node.getBoundingClientRect())",
  );
  expect(middles.map((x) => Number(x > middles[2]!)).join("")).toBe("1100111111");
  expect((await each(".swollen", "Number(node.getTotalLength() > 0)")).join("")).toBe("1111111100");
  expect(await page.locator("ol").ariaSnapshot()).toContain("paragraph: reads udp, tcp");

  await page.getByRole("link", { name: "logs" }).click();
  expect(await read(":target h2")).toEqual(["logs"]);
  peers[1]!.comeBack();
  await flow(10);
  await until(".holdup h2").toEqual([]);
  expect(errors).toEqual([]);
});

test("twenty outputs with long names fit a phone", async () => {
  const names = Array.from({ length: 20 }, (_, n) => `tcp://${"logs".repeat(15)}${n}.example.com:514`);
  const { server, peers, flow } = await service(Object.fromEntries(names.map((name) => [name, {}])));
  for (const peer of peers) peer.leave();
  await flow(8);
  const { page, read } = await open(server.url, { viewport: { width: 320, height: 640 } });
  expect(await read(".holdup h2")).toEqual(names);
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(320);
  expect((await page.locator(".who").last().boundingBox())?.width).toBeGreaterThan(120);
});

test.each([
  ["light", "rgb(246, 247, 249)"],
  ["dark", "rgb(14, 17, 23)"],
] as const)("in %s, it fits a narrow window whatever a name's length", async (colorScheme, background) => {
  const { server } = await stalled("long".repeat(30));
  const { page } = await open(server.url, { colorScheme, viewport: { width: 320, height: 640 } });
  expect(await page.evaluate("getComputedStyle(document.body).backgroundColor")).toBe(background);
  const edges = "[...document.querySelectorAll('main *')].map((node) => node.getBoundingClientRect().right)";
  expect(Math.max(...(await page.evaluate<number[]>(edges)))).toBeLessThanOrEqual(320);
});
