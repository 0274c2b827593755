import { BroadcastPipe, RoutePipe } from "@gopipes/fan";
import { ConsumePipe } from "@gopipes/null-consume";
import { Stream } from "@gopipes/stream";
import { folder } from "@gopipes/test-support/folder";
import { until } from "@gopipes/test-support/until";
import { VirtualClock } from "@gopipes/testing";
import { expect, test } from "vitest";
import { SpoolPipe } from "../src/index.js";
import { empty, leave, upTo } from "./folders.js";

const quiet = { onDrop() {} };

function fail(): never {
  throw new Error("the database is gone");
}

async function spoolOf(count: number) {
  const dir = await leave(folder(), upTo(count));
  return { dir, spool: SpoolPipe.new<number>(dir) };
}

test("the batch on which a stream fails is there for the next run", async () => {
  const { dir, spool } = await spoolOf(1000);
  await expect(Stream.from(spool).batch(500).forEach(fail)).rejects.toThrow("the database is gone");
  expect(await empty(dir)).toEqual(upTo(1000));
});

test.each([
  ["throws", () => fail()],
  ["rejects", async () => fail()],
])("an item whose onDrop %s stays in the spool", async (_, onDrop) => {
  const { dir, spool } = await spoolOf(1);
  await expect(
    ConsumePipe.newWithPipeline(spool, fail, { onDrop: (): unknown => onDrop() }).done,
  ).rejects.toThrow("gone");
  expect(await empty(dir)).toEqual([0]);
});

test("an item that onDrop has kept leaves the spool", async () => {
  const { dir, spool } = await spoolOf(3);
  const kept: number[] = [];
  spool.inChan.close();
  await ConsumePipe.newWithPipeline(spool, fail, {
    onDrop: (n): unknown => Promise.resolve().then(() => kept.push(n)),
  }).done;
  expect([kept, await empty(dir)]).toEqual([[0, 1, 2], []]);
});

test("beside a branch that drops and one that leaves, a third gets each item once", async () => {
  const { spool } = await spoolOf(5000);
  const copies = BroadcastPipe.newWithPipeline(spool);
  const archived: number[] = [];
  const archive = ConsumePipe.newWithPipeline(copies.branch(), (n) => archived.push(n));
  const preview = copies.branch({ ...quiet, size: 100, overflow: "drop-oldest" });
  for await (const n of copies.branch({ size: 50 })) if (n === 10) break;
  await until(() => expect(spool.stats().stored).toBe(100));
  await preview.abort();
  await until(() => expect(spool.stats().stored).toBe(0));
  await archive.close();
  expect(archived).toEqual(upTo(5000));
});

test("when a route's branch is left, the chain fails with the cause, and that branch's items stay", async () => {
  const { dir, spool } = await spoolOf(10_000);
  const router = RoutePipe.newWithPipeline(spool, (n) => (n % 2 ? "odd" : "even"), quiet);
  const evens = new Set<number>();
  const sink = ConsumePipe.newWithPipeline(router.branch("even", quiet), (n) => evens.add(n), quiet);
  for await (const n of router.branch("odd")) if (n === 1) break;
  await expect(sink.done).rejects.toThrow('the branch for "odd" has ended');
  const left = new Set(await empty(dir));
  expect(upTo(10_000).filter((n) => !left.has(n) && !evens.has(n))).toEqual([]);
});

test("a sink whose database is down for a minute loses nothing with retry", async () => {
  const { dir, spool } = await spoolOf(500);
  const [clock, rows] = [new VirtualClock(), [] as number[]];
  const insert = async (n: number) => (n >= 100 && clock.now() < 60_000 ? fail() : rows.push(n));
  spool.inChan.close();
  const sink = ConsumePipe.newWithPipeline(spool, insert, { clock, concurrency: 4, retry: Infinity });
  await until(() => expect(sink.stats()).toMatchObject({ held: 4, processed: 100, waitingOn: "retry" }));
  await clock.advance(90_000);
  await sink.done;
  expect(sink.stats().retries).toBeGreaterThanOrEqual(4 * 10);
  expect([rows.toSorted((a, b) => a - b), await empty(dir)]).toEqual([upTo(500), []]);
});

test("close() during a backoff ends at its deadline, with the items still stored", async () => {
  const { dir, spool } = await spoolOf(50);
  const clock = new VirtualClock();
  const retry = { attempts: Infinity, delay: 3_600_000 };
  const options = { ...quiet, clock, concurrency: 4, key: (n: number) => n % 2, retry };
  const sink = ConsumePipe.newWithPipeline(spool, async () => fail(), options);
  await until(() => expect(sink.stats().held).toBe(50));
  const closed = sink.close({ timeout: 1000 });
  await clock.advance(1000);
  expect([(await closed).undelivered, clock.timers, await empty(dir)]).toEqual([0, [], upTo(50)]);
});
