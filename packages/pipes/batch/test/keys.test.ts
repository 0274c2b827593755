import { Channel } from "@gopipes/channel";
import type { Pipeline } from "@gopipes/core";
import { collect, conformance, feed, run, settle, TrackedSource, VirtualClock } from "@gopipes/testing";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { type BatchOptions, BatchPipe } from "../src/index.js";

test.each(
  conformance({
    create: (prev: Pipeline<number>, options) =>
      BatchPipe.newWithPipeline(prev, 2, {
        ...options,
        key: (n) => (n < 0 ? ({} as never) : n % 2),
        maxKeys: 2,
      }),
    item: (index) => index,
    expected: (items) =>
      items.flatMap((n, i) => (i % 4 < 2 ? [i + 2 < items.length ? [n, items[i + 2]] : [n]] : [])),
    holds: 4,
    ordered: false,
    badItem: -1,
    badArguments: {
      key: (prev) => BatchPipe.newWithPipeline(prev, 1, { key: "id" as never }),
      maxKeys: (prev) => BatchPipe.newWithPipeline(prev, 1, { key: (n) => n, maxKeys: 0 }),
    },
  }),
)("$name", ({ run }) => run());

const key = (item: string) => item.charAt(0);

async function batched(size: number, items: string, options: BatchOptions<string> = {}) {
  const batches = await run(BatchPipe.new<string>(size, { key, ...options }), items.split(" "));
  return batches.map((batch) => batch.join(" "));
}

test("a key that never fills its batch holds back no other, and the rest leave oldest first", async () => {
  expect(await batched(2, "a1 b1 c1 b2 b3 b4 b5")).toEqual(["b1 b2", "b3 b4", "a1", "c1", "b5"]);
});

test("weigh and until judge each key's batch by itself", async () => {
  expect(await batched(5, "a3 b3 a3 b2", { weigh: (item) => Number(item[1]) })).toEqual([
    "a3",
    "b3 b2",
    "a3",
  ]);
  const until = (item: string, batch: readonly string[]) => batch.indexOf(item) < batch.length - 1;
  expect(await batched(9, "a1 b1 a2 b1 a1", { until })).toEqual(["b1 b1", "a1 a2 a1"]);
});

test("for one key more than maxKeys, the oldest batch leaves early", async () => {
  expect(await batched(9, "a1 b1 a2 c1 b2 a3", { maxKeys: 2 })).toEqual(["a1 a2", "b1 b2", "c1", "a3"]);
});

test("an item that is dropped, or is a whole batch, makes no other batch leave", async () => {
  const onDrop = vi.fn();
  const until = (item: string) => item.repeat(item === "bad" ? -1 : 1).endsWith(".");
  expect(await batched(9, "a1 bad c. a2", { maxKeys: 1, until, onDrop })).toEqual(["c.", "a1 a2"]);
  expect(onDrop).toHaveBeenCalledExactlyOnceWith("bad", "error", expect.any(RangeError));
});

test("maxWait counts from each batch's own first item, on one timer", async () => {
  const clock = new VirtualClock();
  const batches = BatchPipe.new<string>(2, { key, maxWait: 100, clock });
  const log: string[] = [];
  void (async () => {
    for await (const batch of batches) log.push(`${batch.join()}@${clock.now()}`);
  })();
  for (const item of ["a1", "b1", "c1", "a2", "a3"])
    await batches.inChan.send(item).then(() => clock.advance(10));
  expect(clock.timers).toHaveLength(1);
  await clock.advance(100);
  expect([log, clock.timers]).toEqual([["a1,a2@30", "b1@110", "c1@120", "a3@140"], []]);
});

test("until, as a channel, and close() end the batches of all keys", async () => {
  const until = new Channel<null>();
  const batches = BatchPipe.new<string>(10, { key, until });
  const output = collect(batches);
  await feed(batches, ["a1", "b1", "a2"]);
  await until.send(null);
  await feed(batches, ["b2", "a3"]);
  await batches.close();
  expect(await output).toEqual([["a1", "a2"], ["b1"], ["b2"], ["a3"]]);
});

test("a batch settles its own members only", async () => {
  const source = TrackedSource.from(["a1", "b1", "a2"]);
  for await (const { value, ack, nak } of BatchPipe.newWithPipeline(source, 5, { key }).deliveries())
    (value[0] === "a1" ? nak : ack)();
  expect(source.outcomes).toEqual([["nak"], ["ack"], ["nak"]]);
});

test("with no reader, it takes nothing after the batch that maxKeys pushes out", async () => {
  const source = TrackedSource.from("abcdef".split(""));
  const batches = BatchPipe.newWithPipeline(source, 5, { key, maxKeys: 2, onDrop() {} });
  await settle();
  expect(batches.stats()).toMatchObject({ held: 3, waitingOn: "output" });
  await batches.abort();
  expect(source.outcomes).toEqual([["nak"], ["nak"], ["nak"]]);
});

test("under any bounds, each batch is of one key, and each key's items all leave in order", async () => {
  const bound = fc.integer({ min: 1, max: 5 });
  const property = fc.asyncProperty(
    bound,
    bound,
    fc.array(fc.nat(5), { size: "medium" }),
    async (size, maxKeys, keys) => {
      const items = keys.map((each, n) => `${each}.${n}`);
      const batches = await run(BatchPipe.new<string>(size, { key, maxKeys }), items);
      for (const batch of batches)
        expect([new Set(batch.map(key)).size, batch.length <= size]).toEqual([1, true]);
      const byKey = (all: string[]) => all.toSorted((a, b) => key(a).localeCompare(key(b)));
      expect(byKey(batches.flat())).toEqual(byKey(items));
    },
  );
  await fc.assert(property, { seed: 20261224 });
});
