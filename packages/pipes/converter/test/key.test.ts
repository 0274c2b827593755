import { GeneratorPipe } from "@gopipes/generator";
import { collect, VirtualClock } from "@gopipes/testing";
import fc from "fast-check";
import pLimit from "p-limit";
import { expect, test } from "vitest";
import { ConverterPipe } from "../src/index.js";
import { fail, never, timeline } from "./timeline.js";

const key = (item: string) => item[0]!;

test("for any items and times, each key has one call at a time, in order, within the concurrency", async () => {
  const job = fc.record({ key: fc.nat(3), ms: fc.option(fc.nat(9)), failures: fc.nat(2) });
  const setup = fc.record({
    width: fc.integer({ min: 1, max: 4 }),
    shared: fc.boolean(),
    ordered: fc.boolean(),
  });
  const bounds = fc.integer({ min: 1, max: 5 });
  const property = fc.asyncProperty(
    fc.array(job, { size: "medium" }),
    setup,
    bounds,
    async (jobs, how, maxWaiting) => {
      const [busy, begun] = [new Set<number>(), [] as number[]];
      let [overlaps, widest, mostHeld] = [0, 0, 0];
      const { clock, pipe, results } = timeline(
        jobs.keys(),
        (n, { attempt }, time) => {
          const { key: own, ms, failures } = jobs[n]!;
          if (attempt === 1) {
            overlaps += Number(busy.has(own));
            widest = Math.max(widest, busy.add(own).size);
            mostHeld = Math.max(mostHeld, pipe.stats().held);
            begun.push(n);
          }
          const end = () => (attempt <= failures ? fail() : (busy.delete(own), n));
          return ms === null ? end() : time.sleep(ms).then(end);
        },
        {
          concurrency: how.shared ? pLimit(how.width) : how.width,
          ordered: how.ordered,
          key: (n) => jobs[n]!.key,
          maxWaiting,
          retry: { delay: 2 },
        },
      );
      await clock.advance(10_000);
      const byKey = (order: number[]) => order.toSorted((a, b) => jobs[a]!.key - jobs[b]!.key);
      const [all, given] = [[...jobs.keys()], results.map((result) => parseInt(result))];
      expect([overlaps, byKey(begun), byKey(given)]).toEqual([0, byKey(all), byKey(all)]);
      expect(how.ordered ? given : all).toEqual(all);
      expect(widest).toBeLessThanOrEqual(how.width);
      expect(mostHeld).toBeLessThanOrEqual(2 * how.width + maxWaiting + 1);
    },
  );
  await fc.assert(property, { seed: 13, numRuns: 120 });
});

test("a stuck key holds back no other until maxWaiting items wait", async () => {
  const items = ["a1", "b1", "a2", "c1", "a3", "b2", "a4", "b3"];
  const { clock, pipe, results } = timeline(items, async (item) => (item === "a1" ? never() : item), {
    concurrency: 2,
    ordered: false,
    key,
    maxWaiting: 3,
  });
  await clock.advance(1000);
  expect(results).toEqual(["b1@0", "c1@0", "b2@0"]);
  expect(pipe.stats()).toMatchObject({ received: 7, held: 4, dropped: 0 });
});

test("in order, the other keys are still called behind a stuck one, and their results wait", async () => {
  const items = Array.from({ length: 2000 }, (_, n) => n);
  const { clock, calls, results } = timeline(items, async (n) => (n === 0 ? never() : n), {
    concurrency: 2,
    key: (n) => n,
  });
  await clock.advance(1000);
  expect([calls.length, results]).toEqual([1028, []]);
});

test("after a dropped item its key goes on, and an item with no key is dropped", async () => {
  const { clock, results, drops } = timeline(
    ["a1", "a2", ""],
    async (item) => (item === "a1" ? fail() : item),
    {
      concurrency: 2,
      key,
    },
  );
  await clock.advance(10);
  expect(results).toEqual(["a2@0"]);
  expect(drops).toEqual(["a1 Error: down@0", expect.stringContaining("as a key, got undefined")]);
});

test("after a failure no waiting item is called, and no result overtakes one", async () => {
  const times: Record<string, number> = { a1: 50, b1: 1, c1: 10 };
  const { clock, calls, results } = timeline(
    ["a1", "a2", "b1", "c1", "c2"],
    (item, _, time) => time.sleep(times[item] ?? 0).then(() => (item === "c1" ? fail() : item)),
    { concurrency: 4, key, onError: "fail" },
  );
  await clock.advance(1000);
  expect([calls, results]).toEqual([
    ["a1@0", "b1@0", "c1@0"],
    ["a1@50", "Error: down@50"],
  ]);
});

test("nor is one called while a later pipe is about to fail", async () => {
  const [clock, calls] = [new VirtualClock(), [] as number[]];
  const keyed = ConverterPipe.newWithPipeline(
    GeneratorPipe.from(Array(50).keys()),
    (n) => (calls.push(n), clock.sleep(10).then(() => n)),
    { concurrency: 2, key: () => "one", onDrop() {} },
  );
  const last = ConverterPipe.newWithPipeline(keyed, async (n) => (n === 0 ? clock.sleep(500) : fail()), {
    concurrency: 2,
    onError: "fail",
    onDrop() {},
  });
  const outcome = collect(last).catch(String);
  await clock.advance(1000);
  expect([await outcome, calls]).toEqual(["Error: down", [0, 1, 2]]);
});

test(
  "a key is forgotten when its calls have ended: 200,000 leave the heap as it was",
  { tags: "large" },
  async () => {
    const heap = () => (gc!(), process.memoryUsage().heapUsed);
    const source = GeneratorPipe.from(Array(200_000).keys());
    const options = { concurrency: 16, key: (n: number) => `key ${n}`, retry: 3, timeout: 60_000 };
    const readings: number[] = [];
    for await (const n of ConverterPipe.newWithPipeline(source, async (each) => each, options))
      if (n === 10_000 || n === 199_000) readings.push(heap());
    expect(readings[1]! - readings[0]!).toBeLessThan(2_000_000);
  },
);
