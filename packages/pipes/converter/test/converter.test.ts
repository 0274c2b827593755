import { Channel } from "@gopipes/channel";
import type { Pipeline } from "@gopipes/core";
import { GeneratorPipe } from "@gopipes/generator";
import { collect, conformance, run, settle, VirtualClock } from "@gopipes/testing";
import pLimit from "p-limit";
import { describe, expect, test, vi } from "vitest";
import { ConverterPipe, SKIP, TypeConverterPipe } from "../src/index.js";
import { fail, never, timeline } from "./timeline.js";

function double(n: number) {
  if (n < 0) throw new Error("negative");
  return n * 2;
}

describe.each([
  ["synchronous", double, {}, 1],
  ["asynchronous, 3 at a time", async (n: number) => double(n), { concurrency: 3 }, 6],
  ["unordered, on p-limit", double, { concurrency: pLimit(2), ordered: false }, 2],
  ["with a timeout and retries", double, { concurrency: 2, timeout: 1e9, retry: { when: () => false } }, 4],
  ["with keys", double, { concurrency: 2, key: (n: number) => n % 3, maxWaiting: 4 }, 8],
] as const)("%s", (_, fn, own, holds) => {
  test.each(
    conformance({
      create: (prev: Pipeline<number>, { probes, ...options }) =>
        ConverterPipe.newWithPipeline(
          prev,
          (n) => ("concurrency" in own ? probes!.call().then(() => fn(n)) : fn(n)),
          { ...own, ...options },
        ),
      item: (index) => index,
      expected: (items) => items.map(double),
      holds,
      ordered: !("ordered" in own),
      badItem: -1,
      badArguments: {
        fn: (prev) => ConverterPipe.newWithPipeline(prev, 5 as never),
        concurrency: (prev) => ConverterPipe.newWithPipeline(prev, fn, { concurrency: 0 }),
        onError: (prev) => ConverterPipe.newWithPipeline(prev, fn, { onError: "ignore" as never }),
      },
    }),
  )("$name", ({ run }) => run());
});

describe("TypeConverterPipe", () => {
  test.each(
    conformance({
      create: (prev: Pipeline<unknown>, options) =>
        TypeConverterPipe.newWithPipeline(prev, (value) => typeof value === "string", options),
      item: (index): unknown => String(index),
      badItem: 7,
      badArguments: { guard: (prev) => TypeConverterPipe.newWithPipeline(prev, "string" as never) },
    }),
  )("$name", ({ run }) => run());

  test("with no guard, it passes the very same object", async () => {
    const date = new Date();
    expect((await run(TypeConverterPipe.new<Date, object>(), [date]))[0]).toBe(date);
  });
});

test("SKIP filters, and undefined is a value", async () => {
  const onDrop = vi.fn();
  const pipe = ConverterPipe.new((n: number) => (n === 1 ? SKIP : undefined), { onDrop });
  expect(await run(pipe, [1, 2])).toEqual([undefined]);
  expect(onDrop).toHaveBeenCalledExactlyOnceWith(1, "filtered", undefined);
});

test("a synchronous result waits for the asynchronous one before it", async () => {
  const pipe = ConverterPipe.new((n: number) => (n % 2 ? n : Promise.resolve(n)), { concurrency: 4 });
  expect(await run(pipe, [0, 1, 2, 3, 5, 6])).toEqual([0, 1, 2, 3, 5, 6]);
});

describe("with a concurrency of 3, when the first item hangs", () => {
  function hangingFirst(ordered: boolean) {
    const convert = (n: number) => (n === 0 ? new Promise<number>(() => {}) : Promise.resolve(n));
    return ConverterPipe.newWithPipeline(GeneratorPipe.from(Array(100).keys()), convert, {
      concurrency: 3,
      ordered,
    });
  }

  test("unordered goes on", async () => {
    expect(await collect(hangingFirst(false), 99)).toHaveLength(99);
  });

  test("ordered holds twice that, and no more", async () => {
    const pipe = hangingFirst(true);
    void pipe.outChan.next();
    await settle();
    expect(pipe.stats()).toMatchObject({ held: 6, sent: 0, waitingOn: "work" });
  });
});

test("pipes that share a p-limit function share its slots", async () => {
  const clock = new VirtualClock();
  const concurrency = pLimit(3);
  const starts: number[] = [];
  const work = () => (starts.push(clock.now()), clock.sleep(10));
  const runs = [0, 1].map(() => run(ConverterPipe.new(work, { concurrency }), [1, 2, 3]));
  await clock.advance(20);
  await Promise.all(runs);
  expect(starts).toEqual([0, 0, 0, 10, 10, 10]);
});

test("a call that waits for a shared slot is not made after an abort", async () => {
  const clock = new VirtualClock();
  const concurrency = pLimit(1);
  const work = vi.fn();
  void concurrency(() => clock.sleep(10));
  const pipe = ConverterPipe.new(work, { concurrency });
  await pipe.inChan.send(1);
  await pipe.abort();
  await clock.advance(10);
  expect(work).not.toHaveBeenCalled();
});

test("with onError: fail, the results before the bad item come out, and none after it", async () => {
  const clock = new VirtualClock();
  const convert = (n: number) => (n < 0 ? double(n) : clock.sleep(n).then(() => n));
  const options = { concurrency: 4, onError: "fail", onDrop() {} } as const;
  const pipe = ConverterPipe.newWithPipeline(GeneratorPipe.from([20, 10, -1, 5]), convert, options);
  const failed = expect(pipe.done).rejects.toThrow("negative");
  await clock.advance(20);
  await failed;
  expect(await collect(pipe, 2)).toEqual([20, 10]);
  await expect(pipe.outChan.receive()).rejects.toThrow("negative");
});

test("break after the first of 1,000 stops the pulling", async () => {
  const source = GeneratorPipe.from(Array(1000).keys());
  for await (const n of ConverterPipe.newWithPipeline(source, async (n) => n, { concurrency: 4 }))
    if (n === 0) break;
  await settle();
  expect(source.stats().sent).toBeLessThanOrEqual(9);
});

test("when the source and the function both throw, done rejects, and nothing is unhandled", async () => {
  function* source() {
    yield* [1, 2];
    throw new Error("source");
  }
  const options = { concurrency: 4, onError: "fail", onDrop() {} } as const;
  const pipe = ConverterPipe.newWithPipeline(
    GeneratorPipe.from(source()),
    () => Promise.reject(new Error("mapper")),
    options,
  );
  await expect(pipe.done).rejects.toThrow(/source|mapper/);
});

test("a shared limit that is raised takes effect while no call ends", async () => {
  const concurrency = pLimit(2);
  const { clock, calls } = timeline(Array(100).keys(), never, { concurrency });
  await clock.advance(1);
  concurrency.concurrency = 10;
  await clock.advance(1);
  expect(calls).toHaveLength(10);
});

test.each([
  [2000, 2000],
  [Infinity, 1024],
])("pLimit(%d) lets %i calls be under way", async (width, count) => {
  const { clock, calls } = timeline(Array(3000).keys(), never, { concurrency: pLimit(width) });
  await clock.advance(1);
  expect(calls).toHaveLength(count);
});

test.each([
  [{ key: "id" }, 'key must be a function, got "id"'],
  [{ maxWaiting: Infinity }, "maxWaiting must be an integer of 1 or more, got Infinity"],
  [{ timeout: 0 }, "timeout must be a number of milliseconds above 0, or Infinity, got 0"],
  [{ retry: 0 }, "retry must be an integer of 1 or more, or Infinity, got 0"],
  [{ retry: true }, "retry must be a number of attempts, or { attempts, when, delay }, got true"],
  [{ retry: { attempts: 1.5 } }, "retry.attempts must be an integer of 1 or more, or Infinity, got 1.5"],
  [{ retry: { when: 503 } }, "retry.when must be a function, got 503"],
  [{ retry: { delay: -1 } }, "retry.delay must be a number of 0 or more, got -1"],
])("%j is refused by name", (options, message) => {
  expect(() => ConverterPipe.new(double, options as never)).toThrow(`ConverterPipe ${message}`);
});

test("while results wait for a reader, a later call's SKIP or error is still heard at once", async () => {
  const [clock, drops] = [new VirtualClock(), [] as string[]];
  const convert = (n: number) => clock.sleep(10 * n).then(() => (n === 3 ? SKIP : n === 4 ? fail() : n));
  const pipe = ConverterPipe.newWithPipeline(GeneratorPipe.from([1, 2, 3, 4, 5]), convert, {
    concurrency: 5,
    onDrop: (n, reason) => drops.push(`${n} ${reason}@${clock.now()}`),
  });
  await clock.advance(100);
  expect([drops, await collect(pipe)]).toEqual([
    ["3 filtered@30", "4 error@40"],
    [1, 2, 5],
  ]);
});

test("TypeConverterPipe.newWithChannel reads the caller's channel, and leaves it open", async () => {
  const channel = new Channel<unknown>(Infinity);
  for (const item of [1, "a"]) channel.trySend(item);
  const pipe = TypeConverterPipe.newWithChannel(channel, (item) => typeof item === "string", {
    name: "mine",
    onDrop() {},
  });
  expect(await collect(pipe, 1)).toEqual(["a"]);
  await pipe.close();
  expect([pipe.stats().name, channel.closed]).toEqual(["mine", false]);
});
