import { BatchPipe } from "@gopipes/batch";
import type { Pipeline, PipeOptions } from "@gopipes/core";
import { BroadcastPipe } from "@gopipes/fan";
import { ConsumePipe } from "@gopipes/null-consume";
import { RateLimiterPipe } from "@gopipes/rate-limiter";
import { folder } from "@gopipes/test-support/folder";
import { until } from "@gopipes/test-support/until";
import { collect, settle, TrackedSource, VirtualClock } from "@gopipes/testing";
import { describe, expect, test } from "vitest";
import { SpoolPipe } from "../src/index.js";
import { empty, leave } from "./folders.js";

const key = (item: string) => item.charAt(0);
const quiet = () => ({ clock: new VirtualClock(), onDrop() {} });
type Keyed = (
  prev: Pipeline<string>,
  options: PipeOptions<string>,
) => RateLimiterPipe<string> | BatchPipe<string>;

/** Of these items, each pipe passes the first two of each key, and holds "a3". */
const ITEMS = ["a1", "a2", "a3", "b1", "b2"];

describe.each<[string, Keyed]>([
  ["keys that wait", (prev, options) => RateLimiterPipe.newWithPipeline(prev, 1, 2, { ...options, key })],
  ["keyed batches", (prev, options) => BatchPipe.newWithPipeline(prev, 2, { ...options, key })],
])("%s", (_, keyed) => {
  test("behind a spool, what is held at an abort is there for the next run", async () => {
    const dir = await leave(folder(), ITEMS);
    const pipe = keyed(SpoolPipe.new<string>(dir), quiet());
    const sink = ConsumePipe.newWithPipeline<unknown>(pipe, () => {});
    await until(() => expect(pipe.stats()).toMatchObject({ processed: 4, held: 1 }));
    await settle();
    await sink.abort();
    expect(await empty(dir)).toEqual(["a3"]);
  });

  test("when the next pipe fails, all that it has not kept gets a nak", async () => {
    const source = TrackedSource.from(ITEMS, { end: false });
    const store = (value: unknown) => {
      if (String(value).includes("b1")) throw new Error("the database is gone");
    };
    const sink = ConsumePipe.newWithPipeline<unknown>(keyed(source, quiet()), store, {
      ...quiet(),
      onError: "fail",
    });
    await expect(sink.done).rejects.toThrow("the database is gone");
    expect(source.outcomes.slice(0, 4)).toEqual([["ack"], ["ack"], ["nak"], ["nak"]]);
  });

  test("when the pipe before fails, what is held leaves ahead of the failure", async () => {
    const options = quiet();
    const pipe = keyed(TrackedSource.from(ITEMS, { failure: new Error("cut off") }), options);
    const seen: unknown[] = [];
    const sink = ConsumePipe.newWithPipeline<unknown>(pipe, (value) => void seen.push(value));
    await Promise.all([expect(sink.done).rejects.toThrow("cut off"), options.clock.advance(1000)]);
    expect(seen.flat()).toEqual(["a1", "a2", "b1", "b2", "a3"]);
  });

  test("in a branch, a held item delays only its own ack, and not the other branch", async () => {
    const source = TrackedSource.from(ITEMS, { end: false });
    const fan = BroadcastPipe.newWithPipeline(source);
    const sink = ConsumePipe.newWithPipeline<unknown>(keyed(fan.branch(), quiet()), () => {});
    const seen: string[] = [];
    const other = ConsumePipe.newWithPipeline(fan.branch(), (item) => void seen.push(item));
    await settle();
    expect([seen, source.outcomes]).toEqual([ITEMS, [["ack"], ["ack"], [], ["ack"], ["ack"]]]);
    await Promise.all([sink.abort(), other.abort()]);
  });
});

test("behind a spool, close() at a limit of 0 gives up a stuck key with no deadline, and it stays stored", async () => {
  const dir = await leave(folder(), ITEMS);
  const limiter = RateLimiterPipe.newWithPipeline(SpoolPipe.new<string>(dir), 0, 2, { ...quiet(), key });
  const output = collect(limiter);
  await until(() => expect(limiter.stats().sent).toBe(4));
  expect((await limiter.close({ timeout: Infinity })).undelivered).toBe(0);
  expect([await output, await empty(dir)]).toEqual([["a1", "a2", "b1", "b2"], ["a3"]]);
});

test("a pause from the next pipe's own call holds the very next item", async () => {
  const { clock } = quiet();
  const times: number[] = [];
  const limiter = RateLimiterPipe.newWithPipeline(TrackedSource.from(ITEMS), Infinity, 0, { clock, key });
  ConsumePipe.newWithPipeline(limiter, () => {
    if (times.push(clock.now()) === 2) limiter.pause(700);
  });
  await clock.advance(1000);
  expect(times).toEqual([0, 0, 700, 700, 700]);
});
