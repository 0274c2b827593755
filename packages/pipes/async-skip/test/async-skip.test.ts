import type { Pipeline } from "@gopipes/core";
import { conformance, feed, TrackedSource } from "@gopipes/testing";
import { expect, test, vi } from "vitest";
import { AsyncSkipPipe } from "../src/index.js";

test.each(
  conformance({
    create: (prev: Pipeline<number>, options) => AsyncSkipPipe.newWithPipeline(prev, options),
    item: (index) => index,
    lossy: true,
  }),
)("$name", ({ run }) => run());

test("only an item that a receiver waits for passes", async () => {
  const onDrop = vi.fn();
  const skip = AsyncSkipPipe.new<number>({ onDrop });
  await feed(skip, [1]);
  const waiting = skip.outChan.receive();
  await feed(skip, [2, 3]);
  expect(await waiting).toBe(2);
  expect(onDrop.mock.calls).toEqual([
    [1, "skipped", undefined],
    [3, "skipped", undefined],
  ]);
});

test("a skipped item is acked, and gives no warning", async () => {
  using warnings = vi.spyOn(process, "emitWarning");
  const source = TrackedSource.from([1, 2]);
  await AsyncSkipPipe.newWithPipeline(source).done;
  expect(source.outcomes).toEqual([["ack"], ["ack"]]);
  expect(warnings).not.toHaveBeenCalled();
});
