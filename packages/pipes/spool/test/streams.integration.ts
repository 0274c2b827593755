// Behind a spool, a stream's operators forget an item only when all that came of it is safe, or by a decision.
import { Channel } from "@gopipes/channel";
import { Stream } from "@gopipes/stream";
import { folder } from "@gopipes/test-support/folder";
import { until } from "@gopipes/test-support/until";
import { VirtualClock } from "@gopipes/testing";
import { describe, expect, test } from "vitest";
import { SpoolPipe } from "../src/index.js";
import { empty, leave } from "./folders.js";

const boom = new Error("boom");

async function stored(items: number[], { ends = true } = {}) {
  const dir = await leave(folder(), items);
  const spool = SpoolPipe.new<number>(dir);
  if (ends) spool.inChan.close();
  return { spool, left: () => spool.done.catch(() => {}).then(() => empty(dir)) };
}

/** In each, a value is the item that it came of. */
const CHAINS: Record<string, (spool: SpoolPipe<number>) => Stream<number>> = {
  idleTimeout: (spool) => Stream.from(spool).idleTimeout(60_000),
  distinctUntilChanged: (spool) => Stream.from(spool).distinctUntilChanged(),
  mergeMap: (spool) => Stream.from(spool).mergeMap((n) => Stream.from([n]), { concurrency: 1 }),
  "mergeMap, from inside": (spool) => Stream.from([0]).mergeMap(() => spool),
  switchMap: (spool) => Stream.from(spool).switchMap((n) => [n]),
  "switchMap, from inside": (spool) => Stream.from([0]).switchMap(() => spool),
  catch: (spool) => Stream.from(spool).catch(() => []),
  concat: (spool) => Stream.concat([], spool, []),
  zip: (spool) => Stream.zip(spool, [7, 8, 9, 10]).map(([n]) => n),
  combineLatest: (spool) => Stream.combineLatest([0], spool).map(([, n]) => n),
};

describe.each(Object.entries(CHAINS))("%s", (name, chain) => {
  test("empties the spool, though the acks come only after its end", async () => {
    const { spool, left } = await stored([1, 2, 3]);
    expect(await chain(spool).batch().toArray()).toEqual([[1, 2, 3]]);
    expect(await left()).toEqual([]);
  });

  test("leaves the item on which a later stage fails, and those after it", async () => {
    const { spool, left } = await stored([1, 2, 3]);
    await expect(chain(spool).forEach(async (n) => n === 2 && Promise.reject(boom))).rejects.toBe(boom);
    expect(await left()).toEqual([2, 3]);
  });

  test("at an early end, the spool still hears of what was taken", async () => {
    const { spool, left } = await stored([1, 2, 3], { ends: false });
    await chain(spool).take(2).batch().drain();
    // In these two, more could still have come of the second item.
    const isUnfinished = name === "combineLatest" || name === "mergeMap";
    expect(await left()).toBeOneOf(isUnfinished ? [[3], [2, 3]] : [[3]]);
  });

  test("with no reader, close() ends with no time passing, and everything stays", async () => {
    const { spool, left } = await stored([1, 2, 3]);
    const stream = chain(spool).with({ clock: new VirtualClock() }).buffer(8);
    expect(stream.pipelineChan.closed).toBe(false);
    await until(() => expect(spool.stats().sent).toBe(3));
    await stream.close();
    expect(await left()).toEqual([1, 2, 3]);
  });
});

test.each(["debounce", "sample"] as const)(
  "%s forgets what it skips, and leaves the last item if that fails",
  async (name) => {
    const { spool, left } = await stored([1, 2, 3]);
    await expect(
      Stream.from(spool)
        [name](60_000)
        .forEach(() => Promise.reject(boom)),
    ).rejects.toBe(boom);
    expect(await left()).toEqual([3]);
  },
);

test("switchMap forgets the items that it switches away from, and leaves the one that it is on", async () => {
  const { spool, left } = await stored([1, 2, 3]);
  const stream = Stream.from(spool).switchMap((n) => (n < 3 ? new Channel() : Promise.reject(boom)));
  await expect(stream.drain()).rejects.toBe(boom);
  expect(await left()).toEqual([3]);
});

test("catch leaves the item whose failure it has caught", async () => {
  const { spool, left } = await stored([1, 2, 3]);
  const stream = Stream.from(spool).map(async (n) => (n === 2 ? Promise.reject(boom) : n));
  expect(await stream.catch(() => [0]).toArray()).toEqual([1, 0]);
  expect(await left()).toEqual([2, 3]);
});

test("zip leaves what it could not pair, and concat what it never reached", async () => {
  const [zipped, unreached] = [await stored([1, 2, 3]), await stored([1, 2, 3])];
  expect((await Stream.zip(zipped.spool, ["a"]).drain()).undelivered).toBe(0);
  await Stream.concat([0], unreached.spool).first();
  expect([await zipped.left(), await unreached.left()]).toEqual([
    [2, 3],
    [1, 2, 3],
  ]);
});
