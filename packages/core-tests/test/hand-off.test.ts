import { BufferPipe } from "@gopipes/buffer";
import { select, trySelect } from "@gopipes/channel";
import { ConverterPipe, FlatMapPipe, SKIP } from "@gopipes/converter";
import type { Pipeline } from "@gopipes/core";
import { GeneratorPipe } from "@gopipes/generator";
import { ConsumePipe, NullConsumePipe } from "@gopipes/null-consume";
import { OnlyOncePipe } from "@gopipes/only-once";
import { collect, settle, TrackedSource } from "@gopipes/testing";
import { describe, expect, test, vi } from "vitest";

test("an item runs through synchronous stages in one call", () => {
  const seen: string[] = [];
  const first = ConverterPipe.new((n: number) => n + 1);
  ConsumePipe.newWithPipeline(ConverterPipe.newWithPipeline(first, String), (text) => seen.push(text));
  first.inChan.trySend(1);
  expect(seen).toEqual(["2"]);
});

test("no callback runs while the chain is being built", async () => {
  const make = vi.fn(() => 1);
  const pipe = ConverterPipe.newWithPipeline(GeneratorPipe.new(make), () => pipe.stats().name);
  expect(make).not.toHaveBeenCalled();
  expect(await pipe.outChan.receive()).toBe("ConverterPipe");
});

test("inside a callback, its item counts as held", async () => {
  const held: number[] = [];
  const sink = ConsumePipe.newWithPipeline(
    GeneratorPipe.from([1, 2, 3]),
    () => void held.push(sink.stats().held),
  );
  await sink.done;
  expect(held).toEqual([1, 1, 1]);
});

test("the counts are exact when read from a callback, after a run of items that nobody looked at", async () => {
  const seen: string[][] = [];
  const source = GeneratorPipe.from(Array.from({ length: 25 }, (_, i) => i + 1));
  const odd = ConverterPipe.newWithPipeline(source, (n) => (n % 2 === 1 ? n : SKIP));
  const looking = ConverterPipe.newWithPipeline(odd, (n): number => {
    if (n === 11 || n === 21) seen.push(counts());
    return n;
  });
  const sink = ConsumePipe.newWithPipeline(looking, () => {});
  const counts = (): string[] =>
    sink
      .report()
      .stages.map(({ received, processed, sent, held }) => [received, processed, sent, held].join(" "));
  await sink.done;
  expect([...seen, counts()]).toEqual([
    ["11 11 11 0", "11 6 6 0", "6 5 5 1", "5 5 0 0"],
    ["21 21 21 0", "21 11 11 0", "11 10 10 1", "10 10 0 0"],
    ["25 25 25 0", "25 13 13 0", "13 13 13 0", "13 13 0 0"],
  ]);
});

test.each(["sync", "async"])("a %s callback that sends to its own pipe is not re-entered", async (kind) => {
  const events: string[] = [];
  const work = (n: number) => {
    events.push(`start ${n}`);
    if (n < 3) void sink.inChan.send(n + 1);
    const finish = () => events.push(`end ${n}`);
    return kind === "sync" ? finish() : Promise.resolve().then(finish);
  };
  const sink: ConsumePipe<number> = ConsumePipe.new(work);
  await settle();
  await sink.inChan.send(1);
  await settle();
  expect(events).toEqual(["start 1", "end 1", "start 2", "end 2", "start 3", "end 3"]);
});

test("a select takes from one pipe only", async () => {
  const [a, b] = [GeneratorPipe.from([1, 2]), GeneratorPipe.from([1, 2])];
  await select({ a: a.outChan, b: b.outChan });
  expect(trySelect({ a: a.outChan, b: b.outChan })?.done).toBe(false);
  expect(a.stats().sent + b.stats().sent).toBe(2);
});

describe("endless chains", () => {
  test.each([
    ["synchronous", (n: number) => n],
    ["asynchronous", (n: number) => Promise.resolve(n)],
  ])("that are %s let timers fire, and each other run", async (_, convert) => {
    const sinks = [0, 1].map((n) =>
      NullConsumePipe.newWithPipeline(
        ConverterPipe.newWithPipeline(
          GeneratorPipe.new(() => n),
          convert,
        ),
      ),
    );
    while (sinks.some((sink) => sink.stats().processed < 50_000))
      await new Promise((resolve) => setTimeout(resolve, 1));
    for (const sink of sinks) expect((await sink.close()).undelivered).toBe(0);
  });

  test("go on under fake timers", async () => {
    vi.useFakeTimers();
    const sink = NullConsumePipe.newWithPipeline(GeneratorPipe.from(Array(1_000_000).keys()));
    const report = await sink.done.finally(() => vi.useRealTimers());
    expect(report.stages[1]?.processed).toBe(1_000_000);
  });
});

describe.each<
  [
    string,
    (
      prev: Pipeline<number>,
    ) =>
      | ConverterPipe<number, number>
      | BufferPipe<number>
      | OnlyOncePipe<number>
      | FlatMapPipe<number, number>,
  ]
>([
  ["converters", (prev) => ConverterPipe.newWithPipeline(prev, (n) => n)],
  ["buffers", (prev) => BufferPipe.newWithPipeline(prev, 1)],
  ["pipes that watch receipts", (prev) => OnlyOncePipe.newWithPipeline(prev, 1000)],
  ["pipes that split receipts", (prev) => FlatMapPipe.newWithPipeline(prev, (n) => new Set([n]))],
])("a chain of 10,000 %s", { tags: "large" }, (_, extend) => {
  function build() {
    const source = TrackedSource.from([1, 2, 3], { end: false });
    let last = extend(source);
    for (let i = 1; i < 10_000; i++) last = extend(last);
    return { source, last };
  }

  test("passes items and closes", async () => {
    const { source, last } = build();
    expect(await collect(last, 3)).toEqual([1, 2, 3]);
    const report = await last.close({ timeout: Infinity });
    expect([report.stages.length, report.undelivered]).toEqual([10_001, 0]);
    expect(source.outcomes).toEqual([["ack"], ["ack"], ["ack"]]);
  });

  test("aborts", async () => {
    const { source, last } = build();
    await settle();
    expect((await last.abort()).undelivered).toBe(3);
    expect(source.outcomes).toEqual([["nak"], ["nak"], ["nak"]]);
  });
});

test("when quick items turn slow, at most 32 of those run before a timer is served", async () => {
  for (let quick = 3000; quick < 3028; quick += 4) {
    let slow = 0;
    let served = false;
    const work = (n: number) => {
      if (n < quick || served) return;
      if (slow++ === 0) setTimeout(() => (served = true));
      for (const end = performance.now() + 3; performance.now() < end;);
    };
    await ConsumePipe.newWithPipeline(GeneratorPipe.from(Array(quick + 200).keys()), work).done;
    expect(slow).toBeLessThanOrEqual(32);
  }
});
