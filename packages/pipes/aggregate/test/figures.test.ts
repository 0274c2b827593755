import { createScanner, formatEvent } from "@gopipes/codecs";
import { runs } from "@gopipes/test-support/runs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Samples } from "../src/samples.js";
import { aggregate, eventsOf, metrics, start } from "./metrics.js";

test("a counter is scaled by its sample rates, and starts anew in each interval", async () => {
  const { send, read, after } = start();
  read();
  await send("hits:1|c", "hits:2|c|@0.1", "hits:-1|c");
  expect(await after()).toStrictEqual([
    { format: "metric", timestamp: "2000-01-01T00:00:10.000Z", name: "hits", type: "counter", value: 20 },
  ]);
  await send("hits:1|c");
  expect(await after()).toMatchObject([{ timestamp: "2000-01-01T00:00:20.000Z", value: 1 }]);
});

test("an idle series gives nothing, and a gauge keeps its level for a later change", async () => {
  const { send, read, after } = start();
  read();
  await send("depth:7|g", "depth:10|g", "depth:+2|g", "hits:1|c", "took:1|ms", "users:a|s");
  expect((await after())[0]).toMatchObject({ name: "depth", value: 12 });
  expect(await after(60_000)).toEqual([]);
  await send("depth:-5|g");
  expect(await after()).toMatchObject([{ value: 7 }]);
});

test("a set counts its distinct members, however long", async () => {
  const long = "x".repeat(5000);
  const members = ["a", "b", "a", `${long}1`, `${long}2`, `${long}1`];
  expect(await eventsOf(...members.map((member) => `users:${member}|s`))).toMatchObject([{ value: 4 }]);
});

test.each(["ms", "h", "d"])("of |%s, only the count is scaled by the sample rate", async (code) => {
  expect(await eventsOf(`took:30:10|${code}|@0.5`, `took:20|${code}`)).toMatchObject([
    { count: 5, sum: 60, min: 10, max: 30, p50: 20, p90: 30, p95: 30, p99: 30 },
  ]);
});

test("a series is a name, a type, and tags in any order", async () => {
  const events = await eventsOf(
    "a:1|c|#x:1,y:2,y:3,z",
    "a:1|c|#z,y:3,x:1,y:2,y:2",
    "a,x=1:1|c|#y:2,y:3,z",
    "a:1|g",
    "a:1|c",
    "a:1|c|#x:1=1",
    "a:1|c|#x:1,x:",
    "a:1|c|#__proto__:1",
  );
  expect(
    events.map((event) => formatEvent([event.type, event.tags, "value" in event && event.value])),
  ).toEqual([
    '["counter",{"x":"1","y":["2","3"],"z":""},3]',
    '["gauge",null,1]',
    '["counter",null,1]',
    '["counter",{"x":"1=1"},1]',
    '["counter",{"x":["","1"]},1]',
    '["counter",{"__proto__":"1"},1]',
  ]);
});

test("any name and tags come out as they went in", async () => {
  const text = fc.oneof(
    fc.string({ unit: "binary" }),
    fc.constantFrom("__proto__", ";", "=", ",", "x".repeat(300)),
  );
  const values = fc.uniqueArray(text, { minLength: 2, maxLength: 3 }).map((list) => list.sort());
  const series = fc.record({
    name: text.filter(Boolean),
    tags: fc.dictionary(text, fc.oneof(text, values), { minKeys: 1 }),
  });
  const sent = fc.sample(series, { seed: 6, numRuns: 200 });
  const items = sent.map((each) => ({ ...each, format: "statsd", type: "gauge", values: [1] }));
  const { events } = await aggregate(items, { maxNameBytes: 100_000 });
  const plain = ({ name, tags = {} }: { name: string; tags?: object }) => [
    name,
    new Map(Object.entries(tags)),
  ];
  expect(events.map(plain)).toEqual(sent.map(plain));
});

test("what a reader does to an event's tags does not reach the series", async () => {
  const { send, read, after } = start();
  read();
  await send("a:1|c|#x:1");
  (await after())[0]!.tags!.x = "changed";
  await send("a:1|c|#x:1");
  expect(await after()).toMatchObject([{ tags: { x: "1" } }]);
});

test("all that is not a metric passes as it is, and at once", async () => {
  const others = [
    ...metrics("_e{1,1}:a|b", "_sc|db|0", "not a metric"),
    { format: "text" },
    null,
    undefined,
    5,
  ];
  const { events } = await aggregate([...metrics("a:1|c"), ...others]);
  expect(events.slice(0, -1)).toEqual(others);
});

test("scanned events are added up as decoded ones are, and the others stay scanned", async () => {
  const lines = [
    "a:1|c|@0.5|#y:ü,x",
    "a,x=:1|c|#y:ü",
    "a:2:3|ms",
    "g:1|g",
    "g:+1|g",
    "s:ü|s",
    "a:1|c|#y:1,y:2,y:1",
  ];
  const packet = {
    data: Buffer.from([...lines, "_sc|db|0"].join("\n")),
    address: { host: "h", port: 1 },
    receivedAt: 0,
  };
  const scanned = createScanner()(packet);
  const { events } = await aggregate(scanned);
  expect(events[0]).toBe(scanned.at(-1));
  expect(events.slice(1)).toStrictEqual(await eventsOf(...lines));
});

test("a scanned metric whose series has expired starts it anew", async () => {
  const { pipe, read, after } = start({ maxIdle: 1 });
  const packet = { data: Buffer.from("g:+1|g\ng:+1|g"), address: { host: "h", port: 1 }, receivedAt: 0 };
  read();
  for (let round = 0; round < 2; round++) {
    for (const event of createScanner()(packet)) await pipe.inChan.send(event);
    expect(pipe.totals()).toMatchObject([{ value: 2 }]);
    expect(await after(20_000)).toMatchObject([{ value: 2 }]);
  }
});

test("sums that overflow stay finite", async () => {
  const twice = ["c:1e308|c", "n:-1e308|c", "g:+1e308|g", "t:1e308|ms|@1e-320", "z:0|c|@1e-320"];
  const { events, pipe } = await aggregate(metrics(...twice, ...twice));
  const most = Number.MAX_VALUE;
  const figures = [
    { value: most },
    { value: -most },
    { value: most },
    { count: most, sum: most },
    { value: 0 },
  ];
  expect(events).toMatchObject(figures);
  expect(pipe.totals()).toMatchObject(figures);
});

test.each([
  { values: [NaN] },
  { values: [] },
  { sampleRate: 0 },
  { name: 5 },
  { tags: { a: 1 } },
  { type: "set" },
])("a metric with %o is dropped as an error, and spoils no series", async (fault) => {
  const [good] = metrics("a:1|c");
  const { events, pipe } = await aggregate([good, { ...good, ...fault }]);
  expect(events).toMatchObject([{ value: 1 }]);
  expect(pipe.stats().droppedBy).toEqual({ error: 1 });
});

function samplesOf(values: number[]) {
  const samples = new Samples();
  for (const value of values) samples.add(value);
  return samples;
}

function expectNearestRank(values: number[]) {
  const sorted = values.toSorted((a, b) => a - b);
  const { sum: _, min, max, ...percentiles } = samplesOf(values).figures();
  expect([min + 0, max + 0]).toEqual([sorted[0]! + 0, sorted.at(-1)! + 0]);
  for (const [name, found] of Object.entries(percentiles)) {
    const exact = sorted[Math.round((Number(name.slice(1)) / 100) * sorted.length) - 1]!;
    expect(Math.abs(found - exact)).toBeLessThanOrEqual(0.0101 * Math.abs(exact));
    expect(found >= sorted[0]! && found <= sorted.at(-1)!).toBe(true);
  }
}

test("percentiles are within 1% of the nearest rank, for few samples or many, of any sign and scale", () => {
  const sample = fc.tuple(fc.constantFrom(-1, 0, 1, 1), fc.integer({ min: -600, max: 600 }));
  const samples = fc.array(sample, { minLength: 1, maxLength: 400, size: "max" });
  fc.assert(
    fc.property(samples, fc.constantFrom(1, 1e-250, 1e250), fc.constantFrom(1, -1), (pairs, scale, flip) =>
      expectNearestRank(pairs.map(([sign, power]) => flip * sign * scale * 10 ** (power / 100))),
    ),
    { seed: 1, numRuns: runs(300) },
  );
});

test("a few wild samples cost neither the percentiles nor much memory", () => {
  const wild = [Number.MAX_VALUE, Number.MIN_VALUE, -Number.MAX_VALUE, -Number.MIN_VALUE];
  const values = [...wild, ...Array.from({ length: 1000 }, (_, n) => n), ...wild];
  expectNearestRank(values);
  const samples = new Samples();
  expect(values.reduce((bytes, value) => bytes + samples.add(value), 0)).toBeLessThan(60_000);
  expectNearestRank(Array(200).fill(Number.MAX_VALUE));
});
