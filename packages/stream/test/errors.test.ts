import { getEventListeners } from "node:events";
import { Channel } from "@gopipes/channel";
import { ConverterPipe } from "@gopipes/converter";
import { ConsumePipe } from "@gopipes/null-consume";
import { recordWarnings } from "@gopipes/test-support/warnings";
import { settle, TrackedSource } from "@gopipes/testing";
import { describe, expect, test, vi } from "vitest";
import { Stream } from "../src/index.js";
import { boom, failAt } from "./kinds.js";

const bad = failAt(20);
const tens = (source: Iterable<number> | TrackedSource<number> = [1, 2, 3]) =>
  Stream.from<number>(source).map((n) => n * 10);

describe.each<[string, (s: Stream<number>) => Stream<number>]>([
  ["map", (s) => s.map(bad)],
  ["an async map", (s) => s.map(async (n) => bad(n))],
  ["a map after an async one", (s) => s.map(async (n) => n).map(bad)],
  ["a concurrent map", (s) => s.map(async (n) => bad(n), { concurrency: 3 })],
  ["mapWith", (s) => s.mapWith(() => 0, bad)],
  ["filter", (s) => s.filter(bad)],
  ["flatMap", (s) => s.flatMap((n) => [bad(n)])],
  ["a concurrent flatMap", (s) => s.flatMap((n) => [bad(n)], { concurrency: 2 })],
  ["scan", (s) => s.scan((_, n) => bad(n), 0)],
  ["takeWhile", (s) => s.takeWhile(bad)],
  ["distinct", (s) => s.distinct(bad)],
  ["a pipe", (s) => s.through((prev, options) => ConverterPipe.newWithPipeline(prev, bad, options))],
])("an error in %s", (_, apply) => {
  test("fails the stream, behind the items before it", async () => {
    const warnings = recordWarnings();
    const seen: number[] = [];
    const read = async () => {
      for await (const n of apply(tens())) seen.push(n);
    };
    await expect(read()).rejects.toBe(boom);
    await settle();
    expect([seen, warnings]).toEqual([[10], []]);
  });

  test("can drop the item instead, as that operator got it, and reject its receipt", async () => {
    const onDrop = vi.fn();
    const source = TrackedSource.from([1, 2, 3]);
    expect(await apply(tens(source)).with({ onError: "drop", onDrop }).toArray()).toEqual([10, 30]);
    expect(onDrop.mock.calls).toEqual([[20, "error", boom]]);
    expect(source.outcomes).toEqual([["ack"], ["reject"], ["ack"]]);
  });
});

test("an operator's own options hold for it alone", async () => {
  const onDrop = vi.fn();
  const lenient = tens().map(bad, { onError: "drop", onDrop });
  await expect(lenient.map(failAt(30)).drain()).rejects.toBe(boom);
  expect(onDrop.mock.calls).toEqual([[20, "error", boom]]);
});

test("a drop with no onDrop is warned of, once", async () => {
  const warnings = recordWarnings();
  expect(await tens([2, 2, 1]).map(bad).with({ onError: "drop" }).toArray()).toEqual([10]);
  expect(warnings).toEqual([expect.stringContaining("boom")]);
});

test("a throw of undefined is still a failure", async () => {
  await expect(
    tens()
      .map(() => Promise.reject(undefined))
      .toArray(),
  ).rejects.toThrow("undefined");
});

test("the batch that a failure cuts short comes before it", async () => {
  const batches: number[][] = [];
  await expect(
    tens()
      .map(bad)
      .batch()
      .into((batch) => batches.push(batch)),
  ).rejects.toBe(boom);
  expect(batches).toEqual([[10]]);
});

describe("a signal", () => {
  test("reaches the callbacks under way, and the terminal does not wait for those that ignore it", async () => {
    const controller = new AbortController();
    const signals: AbortSignal[] = [];
    const hang = (_: number, { signal }: { signal: AbortSignal }) => new Promise(() => signals.push(signal));
    const running = Stream.from([1, 2, 3], controller).map(hang, { concurrency: 2 }).drain();
    await settle();
    controller.abort(boom);
    await expect(running).rejects.toBe(boom);
    expect(signals.map(({ reason }) => reason)).toEqual([boom, boom]);
  });

  test.each<[string, (s: Stream<number>) => Promise<unknown>]>([
    ["a loop", (s) => s[Symbol.asyncIterator]().next()],
    ["a pipe", (s) => ConsumePipe.newWithPipeline(s, () => {}).done],
    ["several destinations", (s) => s.into(new Channel(), () => {})],
  ])("is a failure, not an end, to %s", async (_, read) => {
    const controller = new AbortController();
    const reading = read(Stream.from(new Channel<number>(), controller));
    await settle();
    controller.abort(boom);
    await expect(reading).rejects.toBe(boom);
  });

  test("is let go of at the end", async () => {
    const { signal } = new AbortController();
    await Stream.from([1], { signal }).buffer(1).drain();
    expect(getEventListeners(signal, "abort")).toEqual([]);
  });
});

describe("receipts", () => {
  test("an early end acks what was used, and naks what was only looked at", async () => {
    const source = TrackedSource.from([1, 2, 3, 4]);
    await Stream.from(source)
      .drop(1)
      .takeWhile((n) => n < 3)
      .batch()
      .forEach(async () => {});
    expect(source.outcomes.slice(0, 3)).toEqual([["ack"], ["ack"], ["nak"]]);
    expect(source.outcomes.slice(3).flat()).not.toContain("ack");
  });

  test("a duplicate shares the outcome of its original, and a nak forgets the key", async () => {
    const source = TrackedSource.from(["a", "a", "b", "a"]);
    const deliveries = Stream.from(source).distinct().deliveries();
    const { value: first } = await deliveries.next();
    await settle();
    first.nak();
    const rest: string[] = [];
    for await (const delivery of deliveries) {
      rest.push(delivery.value);
      delivery.ack();
    }
    expect(rest).toEqual(["b", "a"]);
    expect(source.outcomes).toEqual([["nak"], ["nak"], ["ack"], ["ack"]]);
  });
});
