import { BufferPipe } from "@gopipes/buffer";
import { Channel } from "@gopipes/channel";
import type { Pipeline } from "@gopipes/core";
import { GeneratorPipe } from "@gopipes/generator";
import { collect, conformance, feed, settle, TrackedSource } from "@gopipes/testing";
import { expect, expectTypeOf, test } from "vitest";
import { MergePipe } from "../src/index.js";

test.each(
  conformance({
    create: (prev: Pipeline<number>, options) =>
      MergePipe.newWithPipeline([prev, TrackedSource.from<number>([])], options),
    item: (index) => index,
    badArguments: {
      prevs: (prev) => MergePipe.newWithPipeline(prev as never),
      twice: (prev) => MergePipe.newWithPipeline([prev, prev]),
      prev: (prev) => MergePipe.newWithPipeline([prev, 5 as never]),
    },
  }),
)("$name", ({ run }) => run());

test("each input keeps its order, and the end comes when all have ended", async () => {
  const merged = MergePipe.newWithPipeline([
    GeneratorPipe.from([1, 2, 3, 4]),
    GeneratorPipe.from(["a", "b"]),
  ]);
  expectTypeOf(merged).toEqualTypeOf<MergePipe<number | string>>();
  const all = await collect(merged);
  expect([all.filter((x) => typeof x === "number"), all.filter((x) => typeof x === "string")]).toEqual([
    [1, 2, 3, 4],
    ["a", "b"],
  ]);
  expect(await collect(MergePipe.newWithPipeline([]))).toEqual([]);
});

test("busy inputs take turns", async () => {
  const channels = ["a", "b", "c"].map((name) => {
    const channel = new Channel<string>(100);
    while (channel.trySend(name));
    return channel;
  });
  expect((await collect(MergePipe.newWithChannel(channels), 9)).join("")).toBe("abcabcabc");
});

test("close() on the merge drains every input, and close() on an input ends only that one", async () => {
  const [a, b, c] = [BufferPipe.new<string>(5), BufferPipe.new<string>(5), BufferPipe.new<string>(5)];
  const merged = MergePipe.newWithPipeline([a, b, c]);
  await a.close();
  await Promise.all([feed(b, ["b1", "b2"]), feed(c, ["c1", "c2"])]);
  const report = await merged.close();
  expect([report.stages.length, report.undelivered, report.unread]).toEqual([4, 0, 4]);
});

test("one input's failure closes the others, and comes behind all that they held", async () => {
  const [good, bad] = [BufferPipe.new<number>(5), BufferPipe.new<number>(5)];
  const merged = MergePipe.newWithPipeline([good, bad]);
  await feed(good, [1, 2, 3]);
  bad.inChan.close(new Error("broken"));
  expect(await collect(merged, 3)).toEqual([1, 2, 3]);
  await expect(merged.done).rejects.toThrow("broken");
  expect((await good.done).undelivered).toBe(0);
});

test("abort() reaches every input", async () => {
  const sources = [TrackedSource.from([1]), TrackedSource.from([2])];
  const merged = MergePipe.newWithPipeline(sources);
  await settle();
  await merged.abort();
  expect(sources.map(({ outcomes }) => outcomes)).toEqual([[["nak"]], [["nak"]]]);
});
