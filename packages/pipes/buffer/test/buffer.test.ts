import { Channel } from "@gopipes/channel";
import type { Pipeline } from "@gopipes/core";
import { collect, conformance, feed, run, settle, TrackedSource } from "@gopipes/testing";
import { expect, test } from "vitest";
import { BufferPipe } from "../src/index.js";

test.each(
  conformance({
    create: (prev: Pipeline<number>, options) => BufferPipe.newWithPipeline(prev, 4, options),
    item: (index) => index,
    holds: 4,
    badArguments: {
      size: (prev) => BufferPipe.newWithPipeline(prev, 0),
      maxBytes: (prev) => BufferPipe.newWithPipeline(prev, 1, { maxBytes: 0 }),
      overflow: (prev) => BufferPipe.newWithPipeline(prev, 1, { overflow: "spill" as never }),
    },
  }),
)("$name", ({ run }) => run());

test.each([0, -1, 1.5, NaN, Infinity])("a size of %s is refused, with what is accepted", (size) => {
  expect(() => BufferPipe.new(size)).toThrow(`BufferPipe size must be an integer of 1 or more, got ${size}`);
});

test("it takes exactly its size with no reader", () => {
  const buffer = BufferPipe.new<number>(3);
  expect([1, 2, 3, 4].map((n) => buffer.inChan.trySend(n))).toEqual([true, true, true, false]);
  expect(buffer.stats()).toMatchObject({ held: 3, waitingOn: "output" });
  expect(buffer.outChan.tryReceive()).toEqual({ done: false, value: 1 });
  expect(buffer.inChan.trySend(4)).toBe(true);
});

test("it ends with its input, and makes up no values after that", async () => {
  const buffer = BufferPipe.new<number | undefined>(2);
  expect(await run(buffer, [0, undefined, 2])).toEqual([0, undefined, 2]);
  expect(await buffer.outChan.next()).toEqual({ done: true, value: undefined });
});

test.each([
  ["drop-oldest", [4, 5], [1, 2, 3]],
  ["drop-newest", [1, 2], [3, 4, 5]],
] as const)("%s keeps %j and reports %j", async (overflow, kept, lost) => {
  const drops: unknown[] = [];
  const buffer = BufferPipe.new<number>(2, { overflow, onDrop: (...drop) => drops.push(drop.slice(0, 2)) });
  await feed(buffer, [1, 2, 3, 4, 5]);
  expect(await collect(buffer, 2)).toEqual(kept);
  expect(drops).toEqual(lost.map((n) => [n, "overflow"]));
});

test("an item that overflows gets a nak, so that its source can deliver it again", async () => {
  const source = TrackedSource.from([1, 2]);
  const buffer = BufferPipe.newWithPipeline(source, 1, { overflow: "drop-oldest", onDrop() {} });
  await settle();
  expect(await collect(buffer)).toEqual([2]);
  expect(source.outcomes).toEqual([["nak"], ["ack"]]);
});

test.each([
  ["block", [1, 2, 9]],
  ["drop-newest", [1, 2, 9]],
  ["drop-oldest", [9, 4]],
] as const)("with %s, maxBytes is passed by one item at most", (overflow, kept) => {
  const buffer = BufferPipe.new<{ size: number }>(100, { maxBytes: 10, overflow, onDrop() {} });
  for (let round = 0; round < 2; round++) {
    for (const size of [1, 2, 9, 4]) buffer.inChan.trySend({ size });
    expect(kept.map(() => buffer.outChan.tryReceive()?.value?.size)).toEqual(kept);
    expect(buffer.stats().held).toBe(0);
  }
});

test("with maxBytes, an item that has no size is an error, and the next passes", async () => {
  const causes: unknown[] = [];
  const buffer = BufferPipe.new(2, { maxBytes: 10, onDrop: (_, __, error) => causes.push(String(error)) });
  expect(await run(buffer, [null, { size: 1 }])).toEqual([{ size: 1 }]);
  expect(causes).toEqual([expect.stringContaining("an item's size must be an integer of 0 or more")]);
});

test("newWithChannel reads the caller's channel, and leaves it open", async () => {
  const channel = new Channel<number>(Infinity);
  for (const item of [1, 2, 3]) channel.trySend(item);
  const pipe = BufferPipe.newWithChannel(channel, 2, { name: "mine" });
  await settle();
  expect(channel.length).toBe(1);
  expect(await collect(pipe, 3)).toEqual([1, 2, 3]);
  await pipe.close();
  expect([pipe.stats().name, channel.closed]).toEqual(["mine", false]);
});
