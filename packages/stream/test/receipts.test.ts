import type { Delivery } from "@gopipes/core";
import { GeneratorPipe } from "@gopipes/generator";
import { settle, TrackedSource } from "@gopipes/testing";
import { describe, expect, test } from "vitest";
import { Stream } from "../src/index.js";
import { boom, failAt } from "./kinds.js";

type Chain = (source: TrackedSource<number>) => Stream<unknown>;

const same = (n: number) => n;

async function unsettled<T>(stream: Stream<T>): Promise<Delivery<T>[]> {
  const deliveries: Delivery<T>[] = [];
  for await (const delivery of stream.deliveries()) deliveries.push(delivery);
  return deliveries;
}

const CHAINS: Record<string, Chain> = {
  map: (source) => Stream.from(source).map(async (n) => n),
  "concurrent map": (source) => Stream.from(source).map(async (n) => n, { concurrency: 2 }),
  mapWith: (source) => Stream.from(source).mapWith(Object, same),
  "filter, tap and distinct": (source) => Stream.from(source).filter(same).tap(same).distinct(),
  take: (source) => Stream.from(source).take(3),
  scan: (source) => Stream.from(source).scan((sum, n) => sum + n, 0),
  intersperse: (source) => Stream.from(source).intersperse(0),
  buffer: (source) => Stream.from(source).buffer(2),
  "batch and flat": (source) => Stream.from(source).batch(2).flat(),
  sumEach: (source) => Stream.from(source).batch().sumEach(),
  window: (source) => Stream.from(source).window(1),
  through: (source) => Stream.from(source).through(async (prev) => Stream.from(prev).map(same)),
  "a merge": (source) => Stream.from(source, [0]),
  flatMap: (source) => Stream.from(source).flatMap((n) => [n, n]),
  "concurrent flatMap": (source) => Stream.from(source).flatMap((n) => [n, n], { concurrency: 2 }),
  "flatMap, to pipes": (source) => Stream.from(source).flatMap((n) => TrackedSource.from([n, n])),
  "flatMap, from inside": (source) => Stream.from([0]).flatMap(() => source),
  "flatMap, from a Stream inside": (source) => Stream.from([0]).flatMap(() => Stream.from(source).map(same)),
  "flatMap, from a channel inside": (source) => Stream.from([0]).flatMap(async () => source.outChan),
  "concurrent flatMap, from inside": (source) => Stream.from([0]).flatMap(() => source, { concurrency: 2 }),
  idleTimeout: (source) => Stream.from(source).idleTimeout(60_000),
  distinctUntilChanged: (source) => Stream.from(source).distinctUntilChanged(() => "one run"),
  mergeMap: (source) => Stream.from(source).mergeMap((n) => [n, n].values()),
  "mergeMap, to pipes": (source) => Stream.from(source).mergeMap((n) => TrackedSource.from([n, n])),
  "mergeMap, from inside": (source) => Stream.from([0]).mergeMap(() => source),
  switchMap: (source) => Stream.from(source).switchMap((n) => [n, n]),
  "switchMap, from inside": (source) => Stream.from([0]).switchMap(async () => source),
  catch: (source) => Stream.from(source).catch(() => []),
  "catch, from its handler": (source) =>
    Stream.from([0])
      .map(failAt(0))
      .catch(() => source),
  "concat, first": (source) => Stream.concat(source, [0]),
  "concat, last": (source) => Stream.concat([], source),
  zip: (source) => Stream.zip(source, [7, 8, 9]),
  combineLatest: (source) => Stream.combineLatest([0], source),
  "flat, from two levels inside": (source) => Stream.from([Stream.from([source]).flat()]).flat(),
};

describe.each(Object.entries(CHAINS))("through %s", (_, chain) => {
  test.each(["ack", "nak", "reject"] as const)("the source hears only the reader's %s", async (outcome) => {
    const source = TrackedSource.from([1, 2, 3]);
    const deliveries = await unsettled(chain(source));
    await settle();
    expect(source.outcomes).toEqual([[], [], []]);
    for (const delivery of deliveries) delivery[outcome](boom);
    await source.done;
    expect(source.outcomes).toEqual([[outcome], [outcome], [outcome]]);
  });

  test("an abort naks all that was sent, once", async () => {
    const source = TrackedSource.from([1, 2, 3]);
    const stream = chain(source);
    const running = stream.forEach(() => new Promise(() => {}));
    await settle();
    await stream.abort(boom);
    await expect(running).rejects.toBe(boom);
    expect(source.outcomes.length).toBeGreaterThan(0);
    expect(source.outcomes).toEqual(source.outcomes.map(() => ["nak"]));
  });
});

describe.each([1, 2])("an inner pipe of flatMap, %i at a time,", (concurrency) => {
  const inside = (...inners: AsyncIterable<number>[]) =>
    Stream.from(inners).flatMap((inner) => inner, { concurrency });

  test("has ended when the terminal settles", async () => {
    const source = TrackedSource.from([1, 2]);
    await inside(source).batch().forEach(settle);
    expect(source.outcomes).toEqual([["ack"], ["ack"]]);
    expect(source.stats().waitingOn).toBe("nothing");
  });

  test("is stopped at an early end, once it has heard of the items that were used", async () => {
    const source = TrackedSource.from([1, 2, 3], { end: false });
    let whileUsed: string | undefined;
    await inside(source)
      .take(1)
      .forEach(async () => {
        await settle();
        whileUsed = source.stats().waitingOn;
      });
    expect(whileUsed).not.toBe("nothing");
    expect(source.stats().waitingOn).toBe("nothing");
    expect(source.outcomes).toEqual(source.outcomes.map((_, index) => [index === 0 ? "ack" : "nak"]));
  });

  test("passes its items on before it has ended", async () => {
    const source = TrackedSource.from([1, 2], { end: false });
    const seen = await inside(source)
      .tap((n) => n === 2 && void source.close())
      .toArray();
    expect(seen).toEqual([1, 2]);
  });

  test("that fails does so behind its items", async () => {
    const source = TrackedSource.from([1, 2], { failure: boom });
    const seen: number[] = [];
    await expect(inside(source).forEach((n) => seen.push(n))).rejects.toBe(boom);
    expect(seen).toEqual([1, 2]);
  });

  test("does not hold up an abort with an item that is never settled", async () => {
    const source = TrackedSource.from([1]);
    const stream = inside(source);
    await unsettled(stream);
    await stream.abort();
    expect(source.outcomes).toEqual([[]]);
    expect(source.stats().waitingOn).toBe("nothing");
  });

  test("that is made after the stream has stopped is stopped too", async () => {
    const source = GeneratorPipe.new(() => 1);
    const stream = Stream.from([0]).flatMap(
      async () => {
        await stream.abort(boom);
        return source;
      },
      { concurrency },
    ) as Stream<number>;
    await expect(stream.drain()).rejects.toBe(boom);
    expect((await source.done).stages).toMatchObject([{ sent: 0 }]);
  });
});

test("a Stream cannot be read twice from inside", async () => {
  const inner = Stream.from([1]);
  await expect(Stream.from([inner, inner]).flat().drain()).rejects.toThrow("already been consumed");
});

test("a concurrent flatMap tells onDrop of the item, not of what came of it", async () => {
  const dropped: unknown[] = [];
  await Stream.from(["ab"])
    .flatMap((text) => text.repeat(2).split(""), { concurrency: 2, onDrop: (item) => dropped.push(item) })
    .first();
  expect(dropped).toEqual(["ab"]);
});
