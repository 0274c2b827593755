import { readFileSync } from "node:fs";
import { setTimeout as delay } from "node:timers/promises";
import { installed } from "@gopipes/test-support/installed";
import { freePort, startRedis } from "@gopipes/test-support/servers";
import { until } from "@gopipes/test-support/until";
import { describe, expect, test } from "vitest";
import { ingest, messagesOf, numbered, tempPath } from "./command.js";
import { attempt, clientOf, farFrom, slowly } from "./redis.js";

/** Enough for any one process to use the whole rate for longer than the test lasts. */
const DATAGRAMS = 500;
const HUNDRED_EVENTS = Array(100).fill("a:1|c").join("\n");

test.runIf(installed("redis-server")).for([
  [3, 3000, 0],
  [1, 3000, 0],
  [3, 500, 40],
  [1, 500, 40],
  [1, 500, 150],
] as const)(
  "%i of three processes that share %i a second, %i ms from Redis and back, pass that within a tenth",
  { timeout: 60_000 },
  async ([busy, shared, roundTrip]) => {
    await using server = await startRedis();
    const files = [1, 2, 3].map(() => tempPath("events"));
    const flags = [
      "--rate",
      `${shared}`,
      "--redis",
      roundTrip ? await farFrom(server, roundTrip) : server.url,
    ];
    const services = await Promise.all(files.map((file) => ingest([...flags, "--out", file])));
    const counts = () => files.map((file) => readFileSync(file, "utf8").split("\n").length - 1);
    for (let sent = 0; sent < DATAGRAMS; sent += 50) {
      for (const service of services.slice(0, busy)) await service.send(...Array(50).fill(HUNDRED_EVENTS));
      await delay(10);
    }

    // Blocks start at one token, and double with each round trip.
    await delay(10 * roundTrip);
    const [before, start] = [counts(), performance.now()];
    await delay(10_000);
    const seconds = (performance.now() - start) / 1000;
    const rates = counts().map((count, index) => Math.round((count - before[index]!) / seconds));
    const total = rates.reduce((sum, rate) => sum + rate);
    console.log(`${rates.join(" + ")} = ${total} a second`);
    expect(Math.abs(total - shared)).toBeLessThan(shared / 10);
    for (const rate of rates.slice(0, busy)) expect(rate).toBeGreaterThan(shared / busy / 3);
  },
);

describe.runIf(installed("redis-server"))("--redis, where a test must wait", () => {
  test("a Redis that is paused stops a start, and a running service says so and goes on afterwards", async () => {
    await using server = await startRedis();
    const flags = slowly(server.url);
    const service = await ingest(flags);
    server.signal("SIGSTOP");
    await service.send("a");
    const refused = await attempt(...flags);
    expect([refused.code, refused.stderr]).toEqual([
      1,
      expect.stringContaining("no answer in 5000 ms; check"),
    ]);
    await service.said("is away, so events wait: no answer in 2000 ms");
    server.signal("SIGCONT");
    const { code, stdout, stderr } = await service.stop();
    expect([code, messagesOf(stdout), stderr.match(/is away|is back/g)]).toEqual([
      0,
      ["a"],
      ["is away", "is back"],
    ]);
  });

  test("in a cluster, the node that has the key serves, and any other names it", async () => {
    const node = async () => startRedis("--cluster-enabled", "yes", "--cluster-port", `${await freePort()}`);
    await using owner = await node();
    await using other = await node();
    const [first, second] = [clientOf(owner), clientOf(other)];
    const [, bus] = (await first.config("GET", "cluster-port")) as string[];
    await first.call("CLUSTER", "ADDSLOTSRANGE", 0, 16_383);
    await second.call("CLUSTER", "MEET", "127.0.0.1", owner.port, bus!);
    for (const client of [first, second])
      await until(async () => expect(await client.cluster("INFO")).toContain("cluster_state:ok"));

    const [moved, numberedDb, service] = await Promise.all([
      attempt(...slowly(other.url)),
      attempt(...slowly(`${owner.url}/1`)),
      ingest(slowly(owner.url)),
    ]);
    expect([moved.code, numberedDb.code]).toEqual([1, 1]);
    expect(moved.stderr).toMatch(new RegExp(`MOVED \\d+ 127.0.0.1:${owner.port}; .*give --redis that node`));
    expect(numberedDb.stderr).toContain("leave /DB out");
    await service.send("a");
    await service.printed(1);
  });

  test("a start waits for a Redis that is loading, and a running service says that it waits", async () => {
    const slowLoad = ["--key-load-delay", "4000", "--loading-process-events-interval-bytes", "1024"];
    await using server = await startRedis(...slowLoad, "--rdbcompression", "no");
    const client = clientOf(server);
    await client.mset(numbered(700).flatMap((key) => [key, "x".repeat(1024)]));
    await client.save();
    const running = await ingest(slowly(server.url));
    await server.stop();
    await running.send("a");
    await running.said("is away");
    const loaded = server.start();
    await running.said("so events wait: LOADING");
    const starting = await ingest(slowly(server.url));
    await loaded;
    await starting.send("b");
    await Promise.all([running.printed(1), starting.printed(1)]);
  });

  test("a Redis that is too far for the rate is named as that", async () => {
    await using server = await startRedis();
    const service = await ingest(["--rate", "500", "--redis", await farFrom(server, 220)]);
    await service.send(...numbered(100));
    expect(await service.said("nearer")).toMatch(
      /^warning: \S+ takes \d+ ms to answer, so this host can pass only about \d+ a second/m,
    );
  });
});
