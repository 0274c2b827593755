import { Channel } from "@gopipes/channel";
import type { Pipeline } from "@gopipes/core";
import { collect, conformance, run, settle, TrackedSource } from "@gopipes/testing";
import { expect, test, vi } from "vitest";
import { TransformPipe } from "../src/index.js";

const twice = (call: () => Promise<void>) =>
  async function* (items: AsyncIterable<number>) {
    for await (const n of items) yield* await call().then(() => [n, n]);
  };

test.each(
  conformance({
    create: (prev: Pipeline<number>, { probes, ...options }) =>
      TransformPipe.newWithPipeline(prev, twice(probes!.call), options),
    item: (index) => index,
    expected: (items) => items.flatMap((n) => [n, n]),
    badArguments: { fn: (prev) => TransformPipe.newWithPipeline(prev, null as never) },
  }),
)("$name", ({ run }) => run());

test("it can yield before the first item and after the last", async () => {
  const pipe = TransformPipe.new(async function* (items: AsyncIterable<number>) {
    let sum = 0;
    yield "start";
    for await (const n of items) sum += n;
    yield `sum ${sum}`;
  });
  expect(await run(pipe, [1, 2, 3])).toEqual(["start", "sum 6"]);
});

test("an early return aborts the pipes before, with no warning, and acks only what was read", async () => {
  using warnings = vi.spyOn(process, "emitWarning");
  const source = TrackedSource.from([1, 2, 3, 4], { end: false });
  const pipe = TransformPipe.newWithPipeline(source, async function* (items) {
    for await (const n of items)
      if (n < 2) yield n;
      else return;
  });
  expect(await collect(pipe)).toEqual([1]);
  await pipe.done;
  expect(source.outcomes.flat().slice(0, 2)).toEqual(["ack", "ack"]);
  expect(source.outcomes.flat().slice(2)).not.toContain("ack");
  expect(source.stats().waitingOn).toBe("nothing");
  expect(warnings).not.toHaveBeenCalled();
});

test("a throw fails the pipe, and naks the item in hand", async () => {
  const source = TrackedSource.from([1]);
  const failing = async function* (items: AsyncIterable<number>) {
    for await (const n of items) yield JSON.parse(`{${n}`);
  };
  await expect(TransformPipe.newWithPipeline(source, failing, { onDrop() {} }).done).rejects.toThrow(
    SyntaxError,
  );
  expect(source.outcomes).toEqual([["nak"]]);
});

test("an abort unwinds a generator that waits for input", async () => {
  const steps: string[] = [];
  const pipe = TransformPipe.new(async function* (items: AsyncIterable<number>) {
    try {
      yield* items;
      steps.push("ended");
    } finally {
      steps.push("cleaned up");
    }
  });
  await settle();
  await pipe.abort();
  await settle();
  expect(steps).toEqual(["cleaned up"]);
});

test("newWithChannel reads the caller's channel, and leaves it open", async () => {
  const channel = new Channel<number>(Infinity);
  for (const item of [1, 2]) channel.trySend(item);
  const pipe = TransformPipe.newWithChannel(
    channel,
    twice(async () => {}),
    { name: "mine" },
  );
  expect(await collect(pipe, 4)).toEqual([1, 1, 2, 2]);
  await pipe.close();
  expect([pipe.stats().name, channel.closed]).toEqual(["mine", false]);
});

test("it waits on input while the generator does, and otherwise on work", async () => {
  const pipe = TransformPipe.new(
    twice(() => new Promise(() => {})),
    { onDrop() {} },
  );
  await settle();
  expect(pipe.stats().waitingOn).toBe("input");
  await pipe.inChan.send(1);
  await settle();
  expect(pipe.stats().waitingOn).toBe("work");
  await pipe.abort();
});

test("an abort unwinds a generator that is busy, once it asks for its next item", async () => {
  const work = new Channel<void>();
  const cleanUp = vi.fn();
  const pipe = TransformPipe.new(async function* (items: AsyncIterable<number>) {
    try {
      await work.receive();
      yield* items;
    } finally {
      cleanUp();
    }
  });
  await settle();
  await pipe.abort();
  await work.send();
  await settle();
  expect(cleanUp).toHaveBeenCalledOnce();
});
