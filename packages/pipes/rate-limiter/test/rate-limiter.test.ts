import { Channel } from "@gopipes/channel";
import type { Pipeline } from "@gopipes/core";
import { collect, conformance, feed, run, settle, TrackedSource, VirtualClock } from "@gopipes/testing";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { RateLimiterPipe } from "../src/index.js";
import { watched } from "./watched.js";

test.each(
  conformance({
    create: (prev: Pipeline<{ size: number }>, options) =>
      RateLimiterPipe.newWithPipeline(prev, 100, 50, { ...options, cost: "size" }),
    item: (size) => ({ size }),
    badItem: { size: 51 },
    badArguments: {
      limit: (prev) => RateLimiterPipe.newWithPipeline(prev, -1, 1),
      burst: (prev) => RateLimiterPipe.newWithPipeline(prev, 1, 0),
      cost: (prev) => RateLimiterPipe.newWithPipeline(prev, 1, 1, { cost: 2 as never }),
      whenLimited: (prev) => RateLimiterPipe.newWithPipeline(prev, 1, 1, { whenLimited: "queue" as never }),
      arrivedAt: (prev) => RateLimiterPipe.newWithPipeline(prev, 1, 1, { arrivedAt: () => 0 }),
      overdraw: (prev) => RateLimiterPipe.newWithPipeline(prev, 1, 1, { overdraw: 1 as never }),
      flushOnClose: (prev) => RateLimiterPipe.newWithPipeline(prev, 1, 1, { flushOnClose: 1 as never }),
      budget: (prev) => RateLimiterPipe.newWithPipeline(prev, 1, 1, { budget: {} as never }),
    },
  }),
)("$name", ({ run }) => run());

test.each([
  { limit: 10, burst: 2, costs: [1, 1, 1, 1], times: [0, 0, 100, 200] },
  { limit: 0.5, burst: 1, costs: [1, 1, 1], times: [0, 2000, 4000] },
  { limit: 3, burst: 1, costs: [1, 1, 1, 1], times: [0, 333.333, 666.667, 1000] },
  { limit: 4, burst: 8, costs: [8, 0, 8, 1], times: [0, 0, 2000, 2250] },
  { limit: Infinity, burst: 1, costs: [5, 5], times: [0, 0] },
  { limit: Infinity, burst: 0, costs: [5, 0, 1], times: [0, 0, 0] },
])(
  "at $limit a second with a burst of $burst, costs $costs leave at $times",
  async ({ limit, burst, costs, times }) => {
    const pipe = watched(limit, burst, { cost: (cost) => cost });
    pipe.send(...costs);
    await pipe.clock.advance(10_000);
    expect(pipe.times).toEqual(times);
  },
);

test("a cost above the burst is dropped, and does not hold up the next", async () => {
  const { clock, times, onDrop, send } = watched(1, 5, { cost: (cost) => cost });
  send(6, 5);
  await clock.advance(0);
  expect(times).toEqual([0]);
  expect(onDrop).toHaveBeenCalledExactlyOnceWith(
    6,
    "too-large",
    new RangeError("it costs 6 tokens, and the burst is 5"),
  );
});

test("with overdraw, a cost above the burst waits for a full bucket, and the next item for the debt", async () => {
  const { clock, times, send } = watched(1, 5, { cost: (cost) => cost, overdraw: true });
  send(2, 20, 1);
  await clock.advance(60_000);
  expect(times).toEqual([0, 2000, 18_000]);
});

describe("a burst of 0 at a limit of Infinity", () => {
  test.each([
    ["waits", {}],
    ["polices", { whenLimited: "drop" }],
    ["has keys that wait", { key: (n: number) => n % 2 }],
    ["polices keys", { key: (n: number) => n % 2, whenLimited: "drop" }],
  ] as const)("passes everything in a pipe that %s", async (_, options) => {
    expect(await run(RateLimiterPipe.new<number>(Infinity, 0, options), [1, 2, 3])).toEqual([1, 2, 3]);
  });

  test("can be set and left again, but never goes with a finite limit", async () => {
    const { clock, times, limiter, send } = watched(1, 1);
    limiter.setLimit(Infinity);
    limiter.setBurst(0);
    limiter.setLimit(Infinity);
    send(1, 2);
    await settle();
    expect(() => limiter.setLimit(10)).toThrow(
      "RateLimiterPipe limit must be Infinity while the burst is 0 (call setBurst first), got 10",
    );
    limiter.setBurst(2);
    limiter.setLimit(10);
    send(3, 4, 5);
    await clock.advance(1000);
    expect(times).toEqual([0, 0, 0, 0, 100]);
  });
});

test.each([
  ["no key", undefined],
  ["each of several keys", (n: number) => n % 3],
])("timers that ring late do not make the rate sag for %s", async (_, key) => {
  class LateClock extends VirtualClock {
    override setTimer(callback: () => void, delay: number) {
      return super.setTimer(callback, delay + 2);
    }
  }
  const clock = new LateClock();
  const limiter = RateLimiterPipe.newWithPipeline(TrackedSource.from(Array(900).keys()), 100, 1, {
    clock,
    key,
  });
  void collect(limiter);
  await clock.advance(1005);
  expect(limiter.stats().sent).toBe(key ? 303 : 101);
});

test("a new limit acts on the item that waits", async () => {
  const { clock, times, limiter, send } = watched(1 / 3600, 1);
  send(1, 2);
  await clock.advance(0);
  limiter.setLimit(100);
  await clock.advance(10);
  expect(times).toEqual([0, 10]);
});

test("a smaller burst drops the item that waits, if it can no longer fit", async () => {
  const { clock, onDrop, limiter, send } = watched(1, 5, { cost: (cost) => cost });
  send(5, 4);
  await clock.advance(0);
  limiter.setBurst(3);
  expect(onDrop).toHaveBeenCalledWith(4, "too-large", expect.anything());
  expect(() => limiter.setBurst(0)).toThrow("RateLimiterPipe burst must be an integer of 1 or more, got 0");
});

test("a limit of 0 pauses with no timer, and can resume", async () => {
  const { clock, times, limiter, send } = watched(0, 1);
  send(1, 2);
  await clock.advance(60_000);
  expect([times, clock.timers, limiter.stats().waitingOn]).toEqual([[0], [], "tokens"]);
  limiter.setLimit(10);
  await clock.advance(100);
  expect(times).toEqual([0, 60_100]);
});

test("close() at a limit of 0 gives up at once", async () => {
  const { limiter, send } = watched(0, 1);
  send(1, 2);
  expect((await limiter.close()).undelivered).toBe(1);
});

test("no stretch of time sees more than burst + limit × elapsed, however the reader stalls", async () => {
  const pauses = fc.array(fc.oneof(fc.constant(0), fc.nat(1500)), { minLength: 2, maxLength: 30 });
  const property = fc.asyncProperty(
    fc.integer({ min: 1, max: 50 }),
    fc.integer({ min: 1, max: 5 }),
    pauses,
    async (limit, burst, all) => {
      const clock = new VirtualClock();
      const limiter = RateLimiterPipe.newWithPipeline(TrackedSource.from(all), limit, burst, { clock });
      const times: number[] = [];
      void (async () => {
        for await (const pause of limiter) await (times.push(clock.now()), clock.sleep(pause));
      })();
      await clock.advance(100_000);
      expect(times).toHaveLength(all.length);
      const excess = times.flatMap((end, j) =>
        times.slice(0, j).map((start, i) => j - i + 1 - (limit * (end - start)) / 1000),
      );
      expect(Math.max(...excess)).toBeLessThanOrEqual(burst + 1e-6);
    },
  );
  await fc.assert(property, { seed: 20261221 });
});

test("the default clock follows fake timers", async () => {
  vi.useFakeTimers();
  const limiter = RateLimiterPipe.newWithPipeline(TrackedSource.from(Array(100).keys()), 10, 1);
  void collect(limiter);
  await vi.advanceTimersByTimeAsync(1000).finally(() => vi.useRealTimers());
  expect(limiter.stats().sent).toBe(11);
});

test("items with data and size must say which is meant", async () => {
  const onDrop = vi.fn();
  await run(RateLimiterPipe.new<unknown>(1, 1, { onDrop }), [{ data: new Uint8Array(1), size: 1 }]);
  expect(onDrop.mock.calls[0]?.[2].message).toMatch(
    'cost must be given for items with data and size: "item" or "size"',
  );
});

describe('whenLimited: "drop"', () => {
  test("drops what is over the limit, with no timer", async () => {
    const { clock, times, limiter, send } = watched(10, 2, { whenLimited: "drop" });
    for (const wait of [0, 0, 0, 50, 50]) await clock.advance(wait).then(() => send(1));
    await settle();
    expect([times, limiter.stats().droppedBy, clock.timers]).toEqual([[0, 0, 100], { limited: 2 }, []]);
  });

  test("gives each key its own bucket, and past maxKeys forgets the quietest", async () => {
    const options = {
      clock: new VirtualClock(),
      whenLimited: "drop",
      key: (word: string) => word,
      maxKeys: 2,
    } as const;
    const limiter = RateLimiterPipe.new<string>(1, 1, options);
    const output = collect(limiter);
    await feed(limiter, "aababcab");
    limiter.inChan.close();
    expect((await output).join("")).toBe("abcab");
  });
});

test.each([
  ["a steady sender's backlog is no burst", [5000, 6000, 7000], [5000, 6000, 7000]],
  ["a burst is still one", [5000, 5001, 5999, 6000], [5000, 6000]],
  ["a clock that is set back stops no refill", [9000, 1000, 2000], [9000, 2000]],
  ["a time that makes no sense costs only its item", [5000, NaN, 6000], [5000, 6000]],
])("with arrivedAt, %s", async (_, times, passed) => {
  const limiter = RateLimiterPipe.new<number>(1, 1, {
    whenLimited: "drop",
    arrivedAt: (time) => time,
    clock: new VirtualClock(),
    onDrop() {},
  });
  expect(await run(limiter, times)).toEqual(passed);
});

test("newWithChannel reads the caller's channel, and leaves it open", async () => {
  const channel = new Channel<number>(Infinity);
  for (const item of [1, 2]) channel.trySend(item);
  const pipe = RateLimiterPipe.newWithChannel(channel, 10, 2, { name: "mine" });
  expect(await collect(pipe, 2)).toEqual([1, 2]);
  expect([pipe.limit, pipe.burst]).toEqual([10, 2]);
  await pipe.close();
  expect([pipe.stats().name, channel.closed]).toEqual(["mine", false]);
});

test('with the cost "item", a packet costs one token whatever its size', async () => {
  const packets = [1, 2, 3].map(() => ({ data: new Uint8Array(9), size: 9 }));
  const limiter = RateLimiterPipe.new<(typeof packets)[0]>(0, 2, { cost: "item", whenLimited: "drop" });
  expect(await run(limiter, packets)).toHaveLength(2);
});
