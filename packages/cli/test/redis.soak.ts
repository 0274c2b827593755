import { readFileSync } from "node:fs";
import { setTimeout as delay } from "node:timers/promises";
import { expect, test } from "vitest";
import { installed } from "../../testing/test/installed.js";
import { startRedis } from "../../testing/test/servers.js";
import { ingest, tempPath } from "./command.js";

const RATE = 3000;
/** Enough for any one process to use the whole rate for longer than the test lasts. */
const DATAGRAMS = 500;
const HUNDRED_EVENTS = Array(100).fill("a:1|c").join("\n");

test.runIf(installed("redis-server")).for([3, 1])(
  "%i of three processes that share 3,000 a second pass that, within a tenth, over ten seconds",
  { timeout: 60_000 },
  async (busy) => {
    await using server = await startRedis();
    const files = [1, 2, 3].map(() => tempPath("events"));
    const flags = ["--rate", `${RATE}`, "--redis", server.url];
    const services = await Promise.all(files.map((file) => ingest([...flags, "--out", file])));
    const counts = () => files.map((file) => readFileSync(file, "utf8").split("\n").length - 1);
    for (let sent = 0; sent < DATAGRAMS; sent += 50) {
      for (const service of services.slice(0, busy)) await service.send(...Array(50).fill(HUNDRED_EVENTS));
      await delay(10);
    }

    const [before, start] = [counts(), performance.now()];
    await delay(10_000);
    const seconds = (performance.now() - start) / 1000;
    const rates = counts().map((count, index) => Math.round((count - before[index]!) / seconds));
    const total = rates.reduce((sum, rate) => sum + rate);
    console.log(`${rates.join(" + ")} = ${total} a second`);
    expect(Math.abs(total - RATE)).toBeLessThan(RATE / 10);
    for (const rate of rates.slice(0, busy)) expect(rate).toBeGreaterThan(RATE / busy / 3);
  },
);
