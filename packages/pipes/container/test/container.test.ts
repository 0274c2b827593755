import { Channel } from "@gopipes/channel";
import type { Pipeline } from "@gopipes/core";
import { collect, conformance, feed, run, settle, TrackedSource } from "@gopipes/testing";
import { expect, test, vi } from "vitest";
import { ContainerPipe } from "../src/index.js";

test.each(
  conformance({
    create: (prev: Pipeline<{ key: number }>, options) =>
      ContainerPipe.newWithPipeline(prev, { ...options, capacity: 5 }),
    item: (key) => ({ key }),
    holds: 5,
    badItem: { key: [] as never },
    badArguments: {
      capacity: (prev) => ContainerPipe.newWithPipeline(prev, { capacity: 0 }),
      key: (prev) => ContainerPipe.newWithPipeline(prev, { key: "id" as never }),
    },
  }),
)("$name", ({ run }) => run());

test("a key that is held is dropped, the head's too, and can come again once it has left", async () => {
  const onDrop = vi.fn();
  const container = ContainerPipe.new<string>({ onDrop });
  await feed(container, ["a", "a", "b", "b"]);
  expect(await collect(container, 1)).toEqual(["a"]);
  expect(await run(container, ["a"])).toEqual(["b", "a"]);
  expect(onDrop.mock.calls.map(([item, reason]) => [item, reason])).toEqual([
    ["a", "duplicate"],
    ["b", "duplicate"],
  ]);
});

test.each([
  [1, [2, 3]],
  [2, [1, 3]],
  [3, [1, 2]],
  [4, [1, 2, 3]],
])("deleting %i from 1, 2, 3 leaves %j", async (key, left) => {
  const container = ContainerPipe.new<number>();
  await feed(container, [1, 2, 3]);
  await container.delChan.send(key);
  expect(container.approxSize).toBe(left.length);
  expect(await run(container, [])).toEqual(left);
});

test("it has a bound by default, and a delete makes room", async () => {
  const container = ContainerPipe.new<number>();
  let taken = 0;
  while (taken < 1_000_000 && container.inChan.trySend(taken)) taken++;
  expect(taken).toBe(100_000);
  await container.delChan.send(7);
  expect(container.inChan.trySend(taken)).toBe(true);
});

test("objects with no key are never compared by identity", async () => {
  const onDrop = vi.fn();
  expect(await run(ContainerPipe.new<object>({ onDrop } as never), [{}])).toEqual([]);
  expect(onDrop.mock.calls[0]?.[2].message).toMatch("pass the key option");
});

test("a duplicate shares the outcome of the item that is held", async () => {
  const source = TrackedSource.from(["a", "a", "b", "b"]);
  const container = ContainerPipe.newWithPipeline(source);
  await settle();
  expect(source.outcomes).toEqual([[], [], [], []]);
  await container.outChan.receive();
  await container.abort();
  expect(source.outcomes).toEqual([["ack"], ["ack"], ["nak"], ["nak"]]);
});

test("newWithChannel reads the caller's channel, and leaves it open", async () => {
  const channel = new Channel<string>(Infinity);
  for (const item of ["a", "b"]) channel.trySend(item);
  const pipe = ContainerPipe.newWithChannel(channel, { name: "mine" });
  expect(await collect(pipe, 2)).toEqual(["a", "b"]);
  await pipe.close();
  expect([pipe.stats().name, channel.closed]).toEqual(["mine", false]);
});
