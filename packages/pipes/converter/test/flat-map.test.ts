import { Channel } from "@gopipes/channel";
import type { Pipeline } from "@gopipes/core";
import { collect, conformance, run, settle } from "@gopipes/testing";
import { describe, expect, test, vi } from "vitest";
import { FlatMapPipe } from "../src/index.js";

const copies = (n: number) => Array<number>(n < 0 ? n : 1 + (n % 3)).fill(n);

describe.each([
  ["arrays", copies],
  ["promises of arrays", async (n: number) => copies(n)],
  ["arrays of promises", (n: number) => copies(n).map(async (copy) => copy)],
  [
    "async generators",
    async function* (n: number) {
      yield* copies(n);
    },
  ],
])("with %s", (_, fn) => {
  test.each(
    conformance({
      create: (prev: Pipeline<number>, options) =>
        FlatMapPipe.newWithPipeline<number, number>(prev, fn, options),
      item: (index) => index,
      expected: (items) => items.flatMap(copies),
      badItem: -1,
      badArguments: { fn: (prev) => FlatMapPipe.newWithPipeline(prev, [] as never) },
    }),
  )("$name", ({ run }) => run());
});

test("it stays one value ahead of its reader, and an abort lets the iterator clean up", async () => {
  let made = 0;
  const cleanUp = vi.fn();
  const pipe = FlatMapPipe.new(function* () {
    try {
      for (;;) yield made++;
    } finally {
      cleanUp();
    }
  });
  await pipe.inChan.send(0);
  expect(await collect(pipe, 2)).toEqual([0, 1]);
  await settle();
  expect(made).toBe(3);
  await pipe.abort();
  expect(cleanUp).toHaveBeenCalledOnce();
});

test("once the last value has been read, it takes the next item", async () => {
  const pipe = FlatMapPipe.new((line: string) => line.split(" "));
  await pipe.inChan.send("a b");
  await collect(pipe, 2);
  await settle();
  expect(pipe.inChan.trySend("c")).toBe(true);
});

test("an iterator that throws midway drops its item, and keeps the values before", async () => {
  const onDrop = vi.fn();
  function* parts(n: number) {
    yield n;
    if (n === 1) throw new Error("midway");
    yield -n;
  }
  expect(await run(FlatMapPipe.new(parts, { onDrop }), [1, 2])).toEqual([1, 2, -2]);
  expect(onDrop).toHaveBeenCalledExactlyOnceWith(1, "error", new Error("midway"));
});

test.each([5, "text"])("a result of %j is an error that says what is wanted", async (result) => {
  const onDrop = vi.fn();
  expect(
    await run(
      FlatMapPipe.new(() => result as never, { onDrop }),
      [1],
    ),
  ).toEqual([]);
  expect(onDrop.mock.calls[0]?.[2].message).toMatch("The result of FlatMapPipe's fn must be an iterable");
});

test("newWithChannel reads the caller's channel, and leaves it open", async () => {
  const channel = new Channel<string>(Infinity);
  for (const item of ["a b", "c"]) channel.trySend(item);
  const pipe = FlatMapPipe.newWithChannel(channel, (line) => line.split(" "), { name: "mine" });
  expect(await collect(pipe, 3)).toEqual(["a", "b", "c"]);
  await pipe.close();
  expect([pipe.stats().name, channel.closed]).toEqual(["mine", false]);
});
