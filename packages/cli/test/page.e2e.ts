import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { installed } from "@gopipes/test-support/installed";
import { verdictAt } from "@gopipes/test-support/verdict";
import { expect, test, vi } from "vitest";
import { ingest, moduleOf, numbered } from "./command.js";

/** Outputs at ports that were ours a moment ago, and at which nothing listens now. */
async function deadOutputs(count: number) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const urls = servers.map((server) => `tcp://127.0.0.1:${(server.address() as AddressInfo).port}`);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return urls;
}

/** Sends `each` events at a time, until the top of the page matches. */
async function feedUntil(flags: string[], each: number, pattern: RegExp) {
  const service = await ingest([...flags, "--out", "/dev/null", "--metrics", "127.0.0.1:0"]);
  const [, url = ""] = /^metrics on (\S+)$/m.exec(await service.said("metrics on"))!;
  const look = async () => {
    await service.send(...numbered(each));
    const verdict = await verdictAt(url);
    expect(verdict).toMatch(pattern);
    return verdict;
  };
  return { url, verdict: await vi.waitFor(look, { timeout: 25_000, interval: 50 }) };
}

test("the page names the dead output, and does not blame one that drops", async () => {
  const [dead, spare] = await deadOutputs(2);
  const flags = ["--to", `${spare}?overflow=drop`, "--to", dead!];
  const { url, verdict } = await feedUntil(flags, 200, /holding the chain up .* is away/);
  expect(verdict).toMatch(new RegExp(`^${dead} is holding the chain up It is waiting for its server,`));
  expect(verdict).toContain(`${spare} is away`);

  const metrics = await (await fetch(`${url}/metrics`)).text();
  expect(metrics.match(/^gopipes_(holding_up|away).* 1$/gm)).toEqual([
    `gopipes_holding_up{stage="${dead}"} 1`,
    `gopipes_away{stage="${spare}"} 1`,
    `gopipes_away{stage="${dead}"} 1`,
  ]);
  if (installed("promtool")) execFileSync("promtool", ["check", "metrics"], { input: metrics });
}, 30_000);

test("with workers, the page names a slow async stage, and not the stage that deals to them", async () => {
  const module = moduleOf(`export default (prev) => ConverterPipe.newWithPipeline(
    prev,
    (event) => new Promise((resolve) => setTimeout(resolve, 40, event)),
    { name: "slow" },
  );`);
  const { verdict } = await feedUntil(["--workers", "2", "--pipeline", module], 10, /behind|chain up It/);
  expect(verdict).toMatch(/^slow is .* It is busy with its work/);
}, 30_000);

test("with workers, a side branch that drops is not said to hold the chain up", async () => {
  const module = moduleOf(`export default (prev) => {
    const copies = BroadcastPipe.newWithPipeline(prev);
    const queue = copies.branch({ size: 100, overflow: "drop-oldest" });
    ConsumePipe.newWithPipeline(queue, () => new Promise(() => {}), { name: "stalled" });
    return copies.branch();
  };`);
  const { verdict } = await feedUntil(["--workers", "2", "--pipeline", module], 2, /stalled is/);
  expect(verdict).toContain("the chain need not wait for it");
}, 30_000);
