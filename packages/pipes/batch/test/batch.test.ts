import { Channel } from "@gopipes/channel";
import type { Pipeline } from "@gopipes/core";
import { collect, conformance, feed, run, TrackedSource, VirtualClock } from "@gopipes/testing";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { BatchPipe } from "../src/index.js";

test.each(
  conformance({
    create: (prev: Pipeline<number>, options) =>
      BatchPipe.newWithPipeline(prev, 3, { ...options, maxWait: 1000, weigh: (n) => (n < 0 ? n : 1) }),
    item: (index) => index,
    expected: (items) => items.flatMap((_, i) => (i % 3 === 0 ? [items.slice(i, i + 3)] : [])),
    holds: 3,
    badItem: -1,
    badArguments: {
      size: (prev) => BatchPipe.newWithPipeline(prev, 0),
      maxWait: (prev) => BatchPipe.newWithPipeline(prev, 1, { maxWait: -1 }),
      weigh: (prev) => BatchPipe.newWithPipeline(prev, 1, { weigh: "bytes" as never }),
      until: (prev) => BatchPipe.newWithPipeline(prev, 1, { until: 5 as never }),
    },
  }),
)("$name", ({ run }) => run());

test("maxWait counts from a batch's first item, and an empty pipe has no timer", async () => {
  const clock = new VirtualClock();
  const batches = BatchPipe.new<number>(10, { maxWait: 100, clock });
  await clock.advance(500);
  for (const n of [1, 2]) await batches.inChan.send(n).then(() => clock.advance(49));
  expect(batches.outChan.tryReceive()).toBeUndefined();
  await clock.advance(2);
  expect([batches.outChan.tryReceive()?.value, clock.timers]).toEqual([[1, 2], []]);
});

test("close() with 3 of 100 flushes them at once", async () => {
  const batches = BatchPipe.new<number>(100, { maxWait: 60_000, clock: new VirtualClock() });
  await feed(batches, [1, 2, 3]);
  await batches.close();
  expect(await collect(batches)).toEqual([[1, 2, 3]]);
});

test("multi-byte lines batched to 1,432 bytes give no larger batch, and none that could hold the next line", async () => {
  const bytes = (lines: string[]) => Buffer.byteLength(lines.join(""));
  const property = fc.asyncProperty(
    fc.array(fc.string({ unit: "binary", minLength: 1, maxLength: 300, size: "max" })),
    async (lines) => {
      const batches = await run(
        BatchPipe.new<string>(1432, { weigh: (line) => Buffer.byteLength(line) }),
        lines,
      );
      expect(batches.flat()).toEqual(lines);
      for (const [i, batch] of batches.entries()) {
        expect(bytes(batch)).toBeLessThanOrEqual(1432);
        if (i > 0) expect(bytes([...batches[i - 1]!, batch[0]!])).toBeGreaterThan(1432);
      }
    },
  );
  await fc.assert(property, { seed: 20261221 });
});

test("an item heavier than a batch is too-large", async () => {
  const onDrop = vi.fn();
  expect(await run(BatchPipe.new<number>(5, { weigh: (n) => n, onDrop }), [2, 6, 3])).toEqual([[2, 3]]);
  expect(onDrop).toHaveBeenCalledExactlyOnceWith(6, "too-large", expect.any(RangeError));
});

test("until, as a function, ends a batch with the item that it is true for", async () => {
  const until = (word: string) => word.repeat(word === "bad" ? -1 : 1).endsWith(".");
  const batches = await run(BatchPipe.new<string>(Infinity, { until, onDrop() {} }), [
    "a",
    "bad",
    "b.",
    "c.",
    "d",
  ]);
  expect(batches).toEqual([["a", "b."], ["c."], ["d"]]);
});

test("until, as a channel, ends a batch that has items", async () => {
  const until = new Channel<null>();
  const batches = BatchPipe.new<number>(10, { until });
  const output = collect(batches);
  await feed(batches, [1, 2]);
  await feed({ inChan: until }, [null, null]);
  await feed(batches, [3]);
  await batches.close();
  expect(await output).toEqual([[1, 2], [3]]);
});

test("a batch settles all its members", async () => {
  const source = TrackedSource.from([1, 2, 3]);
  for await (const { value, ack, nak } of BatchPipe.newWithPipeline(source, 2).deliveries())
    (value.length === 2 ? nak : ack)();
  expect(source.outcomes).toEqual([["nak"], ["nak"], ["ack"]]);
});
