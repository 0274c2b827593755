import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { BufferPipe } from "@gopipes/buffer";
import { BroadcastPipe } from "@gopipes/fan";
import { NullConsumePipe } from "@gopipes/null-consume";
import { OnlyOncePipe } from "@gopipes/only-once";
import { installed } from "@gopipes/test-support/installed";
import { collect, feed } from "@gopipes/testing";
import { UDPPipe } from "@gopipes/udp";
import { register } from "prom-client";
import { expect, test } from "vitest";
import { gatedChain, watch } from "./rig.js";

test("a scrape has the counts as they stand, however often it is repeated", async () => {
  const { sink, send } = gatedChain({ tokens: 2 });
  const { scrape, clock } = await watch(sink);
  await send(10);
  await scrape();
  expect(await scrape()).toEqual(
    expect.arrayContaining([
      "gopipes_running 1",
      'gopipes_received_total{stage="queue"} 10',
      'gopipes_processed_total{stage="queue"} 3',
      'gopipes_held{stage="queue"} 5',
      'gopipes_dropped_total{stage="queue",reason="overflow"} 2',
      'gopipes_dropped_total{stage="queue",reason="error"} 0',
      'gopipes_sent_total{stage="gate"} 2',
      'gopipes_waiting{stage="gate",on="tokens"} 1',
      'gopipes_holding_up{stage="gate"} 0',
    ]),
  );
  await clock.advance(5000);
  expect(await scrape()).toContain('gopipes_holding_up{stage="gate"} 1');
  await sink.abort();
  const last = await scrape();
  expect(last).toEqual(expect.arrayContaining(["gopipes_running 0", 'gopipes_holding_up{stage="gate"} 0']));
  expect(last.join()).not.toContain('on="tokens"');
  expect(register.getMetricsAsArray()).toEqual([]);
});

test("stages with one name stay apart, even from one that is named as if numbered", async () => {
  const first = BufferPipe.new(1, { name: "a" });
  const second = BufferPipe.newWithPipeline(first, 1, { name: "a" });
  const { scrape } = await watch(BufferPipe.newWithPipeline(second, 1, { name: "a#2" }));
  expect((await scrape()).filter((line) => line.startsWith("gopipes_held"))).toEqual([
    'gopipes_held{stage="a"} 0',
    'gopipes_held{stage="a#3"} 0',
    'gopipes_held{stage="a#2"} 0',
  ]);
});

test("what the branches of a fork share is counted once", async () => {
  const copies = BroadcastPipe.new<number>({ name: "copies" });
  const sinks = ["left", "right"].map((name) => NullConsumePipe.newWithPipeline(copies.branch(), { name }));
  const { scrape } = await watch(...sinks);
  await feed(copies, [1, 2, 3]);
  expect(
    (await scrape()).filter((line) => /^gopipes_received_total.*(copies|left|right)/.test(line)),
  ).toEqual(
    expect.arrayContaining(
      ["copies", "left", "right"].map((name) => `gopipes_received_total{stage="${name}"} 3`),
    ),
  );
  expect((await scrape()).join()).not.toContain("copies#2");
});

async function scrapeAfterTraffic() {
  const udp = await UDPPipe.new({ listen: "127.0.0.1:0" }, { name: "udp" });
  const fresh = OnlyOncePipe.newWithPipeline(udp, 60_000, {
    name: "fresh",
    key: ({ data }) => data.join(),
    maxKeys: 2,
  });
  const last = BufferPipe.newWithPipeline(fresh, 1, { name: 'a "b"\\\n} 1' });
  const { get } = await watch(last);
  await using client = await UDPPipe.new({ connect: udp.address });
  for (const n of [1, 2, 3]) await client.inChan.send({ data: Buffer.from(`secret ${n}`) });
  await collect(last.outChan, 3);
  return (await get("/metrics")).text;
}

test("pipes' own counts are there, names are escaped, and nothing comes from a datagram", async () => {
  const text = await scrapeAfterTraffic();
  expect(text).toContain('gopipes_keys{stage="fresh"} 2\n');
  expect(text).toContain('gopipes_evicted_total{stage="fresh"} 1\n');
  expect(text).toContain(String.raw`gopipes_received_total{stage="a \"b\"\\\\n} 1"} 3`);
  expect(text.includes('gopipes_kernel_dropped_total{stage="udp"} 0\n')).toBe(process.platform === "linux");
  expect(text).not.toMatch(/secret|127\.0\.0\.1/);
});

test("the README lists every metric", async () => {
  const names = (text: string) => new Set(text.match(/gopipes_\w+/g));
  const readme = readFileSync(new URL("../README.md", import.meta.url), "utf8");
  expect(names(readme)).toEqual(names(await scrapeAfterTraffic()));
});

test.runIf(installed("promtool"))("promtool finds no fault", async () => {
  const input = await scrapeAfterTraffic();
  const result = spawnSync("promtool", ["check", "metrics"], { input, encoding: "utf8" });
  expect(result).toMatchObject({ status: 0, stderr: "" });
});
