import type { Pipeline } from "@gopipes/core";
import { collect, conformance, feed, settle, TrackedSource, VirtualClock } from "@gopipes/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { type RateLimiterOptions, RateLimiterPipe } from "../src/index.js";
import { letter, watched } from "./watched.js";

const bad = (options: object) => (prev: Pipeline<unknown>) =>
  RateLimiterPipe.newWithPipeline(prev, 1, 1, { key: () => 1, ...options });

describe.each([
  { overflow: "block", keys: 1, ordered: true },
  { overflow: "block", keys: 3, ordered: false },
  { overflow: "drop-newest", keys: 1, ordered: true },
] as const)("with $keys keys and $overflow", ({ overflow, keys, ordered }) => {
  test.each(
    conformance({
      create: (prev: Pipeline<{ size: number }>, options) =>
        RateLimiterPipe.newWithPipeline(prev, 100, 50, {
          ...options,
          cost: "size",
          key: ({ size }) => size % keys,
          maxHeld: 6,
          overflow,
        }),
      item: (size) => ({ size }),
      holds: 6,
      ordered,
      lossy: overflow !== "block",
      badItem: { size: 51 },
      badArguments: {
        key: bad({ key: "id" }),
        maxKeys: bad({ maxKeys: 0 }),
        maxPerKey: bad({ maxPerKey: 0 }),
        maxBytesPerKey: bad({ maxBytesPerKey: -1 }),
        maxHeld: bad({ maxHeld: 1.5 }),
        overflow: bad({ overflow: "drop" }),
      },
    }),
  )("$name", ({ run }) => run());
});

const keyed = (limit: number, options: RateLimiterOptions<string> = {}, burst = 1) =>
  watched<string>(limit, burst, { key: letter, ...options });

/** With no reader. */
async function unread(items: string[], options: RateLimiterOptions<string> = {}, limit = Infinity) {
  const source = TrackedSource.from(items, { end: false });
  const all = { key: letter, clock: new VirtualClock(), onDrop() {}, ...options };
  const limiter = RateLimiterPipe.newWithPipeline(source, limit, 1, all);
  await settle();
  return { source, limiter };
}

test("each key waits for its own tokens, in order, on one timer", async () => {
  const { clock, log, limiter, send } = keyed(10);
  send("a1", "a2", "a3", "b1");
  await clock.advance(30);
  send("b2", "c1", "c2");
  await settle();
  expect(limiter.stats()).toMatchObject({ held: 4, keys: 3, waitingOn: "tokens" });
  expect(clock.timers).toHaveLength(1);
  await clock.advance(1000);
  expect(log).toEqual(["a1@0", "b1@0", "c1@30", "a2@100", "b2@100", "c2@130", "a3@200"]);
  expect(clock.timers).toEqual([]);
});

test("a short wait is not held up by a long one that began earlier", async () => {
  const { clock, log, send } = keyed(1, { cost: (item) => Number(item[1]) }, 9);
  send("a9", "a8", "b9", "b1");
  await clock.advance(10_000);
  expect(log).toEqual(["a9@0", "b9@0", "b1@1000", "a8@8000"]);
});

test("keys take turns at a slow reader", async () => {
  const { limiter } = await unread(["a1", "a2", "a3", "b1", "b2", "c1"]);
  expect(limiter.stats().waitingOn).toBe("output");
  expect(await collect(limiter, 6)).toEqual(["a1", "b1", "c1", "a2", "b2", "a3"]);
});

test("an item whose key makes no sense is dropped alone", async () => {
  const { log, onDrop, send } = keyed(1, { key: (item) => (item === "x" ? ({} as never) : item) });
  send("x", "a");
  await settle();
  expect(log).toEqual(["a@0"]);
  expect(onDrop).toHaveBeenCalledExactlyOnceWith("x", "error", expect.any(TypeError));
});

describe("at a bound", () => {
  test("a stuck key holds back no other until one more of it comes than its queue holds, and none is lost", async () => {
    const { clock, log, limiter, send } = keyed(0, { maxPerKey: 3 });
    send("a1", "a2", "a3", "a4", "b1", "c1");
    await settle();
    expect(log).toEqual(["a1@0", "b1@0", "c1@0"]);
    send("a5", "d1");
    await clock.advance(1000);
    expect(limiter.stats()).toMatchObject({ received: 7, sent: 3, held: 4, dropped: 0 });
    limiter.setLimit(10);
    await clock.advance(1000);
    expect(log.slice(3)).toEqual(["a2@1100", "d1@1100", "a3@1200", "a4@1300", "a5@1400"]);
  });

  test("maxHeld holds the sender back", async () => {
    const { limiter } = await unread("abcde".split(""), { maxHeld: 3 });
    expect(limiter.stats()).toMatchObject({ received: 3, dropped: 0 });
    expect(await collect(limiter, 5)).toEqual("abcde".split(""));
  });

  test("maxKeys forgets a quiet key, never one that waits, and holds the sender back while all wait", async () => {
    const { clock, log, limiter, send } = keyed(10, { maxKeys: 2 });
    send("a1", "a2", "a3", "b1", "c1", "c2", "d1");
    await settle();
    expect(limiter.stats()).toMatchObject({ held: 4, keys: 2, evicted: 1 });
    await clock.advance(1000);
    expect(log).toEqual(["a1@0", "b1@0", "c1@0", "a2@100", "c2@100", "d1@100", "a3@200"]);
  });

  test.each([
    ["drop-newest", ["a1", "b1", "a2"], ["ack", "ack", "nak", "nak", "ack"]],
    ["drop-oldest", ["a3", "b1", "a4"], ["nak", "nak", "ack", "ack", "ack"]],
  ] as const)("%s naks a flood's own items, and holds back nothing", async (overflow, kept, outcomes) => {
    const { source, limiter } = await unread(["a1", "a2", "a3", "a4", "b1"], { maxPerKey: 2, overflow });
    expect(limiter.stats()).toMatchObject({ received: 5, droppedBy: { overflow: 2 } });
    expect(await collect(limiter, 3)).toEqual(kept);
    await limiter.close();
    expect(source.outcomes.flat()).toEqual(outcomes);
  });

  test("with drop-oldest, a key keeps its turn, and loses nothing for another's sake", async () => {
    const { limiter } = await unread(["a1", "b1", "a2", "c1"], { maxHeld: 2, overflow: "drop-oldest" });
    await limiter.close();
    expect(await collect(limiter)).toEqual(["a2", "b1"]);
  });

  test("maxBytesPerKey counts the sizes that wait, and refuses an item with none", async () => {
    const sizes = [6, 6, 1, NaN].map((size) => ({ size }));
    const limiter = RateLimiterPipe.new<{ size: number }>(Infinity, 0, {
      key: () => "all",
      maxBytesPerKey: 10,
      overflow: "drop-newest",
      onDrop() {},
    });
    await feed(limiter, sizes);
    await collect(limiter, 1);
    await feed(limiter, [{ size: 2 }]);
    expect(limiter.stats()).toMatchObject({ held: 2, droppedBy: { overflow: 1, error: 1 } });
  });
});

test("a smaller burst drops the items that can no longer fit, and their keys go on", async () => {
  const { clock, log, limiter, onDrop, send } = keyed(1, { cost: (item) => Number(item[1]) }, 5);
  send("a5", "a4", "a1", "b5", "b2", "b5");
  await settle();
  limiter.setBurst(3);
  await clock.advance(10_000);
  expect(log.map((line) => line.slice(0, 2)).sort()).toEqual(["a1", "a5", "b2", "b5"]);
  expect(onDrop.mock.calls.map(([item, reason]) => `${item} ${reason}`).sort()).toEqual([
    "a4 too-large",
    "b5 too-large",
  ]);
});

describe("close()", () => {
  test("keeps the rate, and naks what is left at the deadline", async () => {
    const clock = new VirtualClock();
    const { source, limiter } = await unread(["a1", "a2", "a3", "b1"], { clock }, 1);
    const closing = limiter.close({ timeout: 1500 });
    await clock.advance(1500);
    expect((await closing).undelivered).toBe(1);
    expect(await collect(limiter)).toEqual(["a1", "b1", "a2"]);
    expect(source.outcomes[2]).toEqual(["nak"]);
  });

  test("with flushOnClose passes all that waits", async () => {
    const { log, limiter, send } = keyed(0, { flushOnClose: true });
    send("a1", "a2", "a3");
    await settle();
    expect((await limiter.close()).undelivered).toBe(0);
    expect(log).toEqual(["a1@0", "a2@0", "a3@0"]);
  });

  test("at a limit of 0 gives up a stuck key, but not what is still on its way for another", async () => {
    const clock = new VirtualClock();
    const slow = RateLimiterPipe.newWithPipeline(
      (await unread(["a1", "a2", "b1"], { key: () => 0 })).limiter,
      1,
      1,
      { clock },
    );
    const limiter = RateLimiterPipe.newWithPipeline(slow, 0, 1, { clock, key: letter, onDrop() {} });
    const output = collect(limiter);
    const closing = limiter.close({ timeout: Infinity });
    await clock.advance(2000);
    expect([await output, (await closing).undelivered]).toEqual([["a1", "b1"], 1]);
  });
});

test("on any timeline, each key's items leave just when a pipe of its own would let them", async () => {
  const event = fc.record({
    gap: fc.oneof(fc.constant(0), fc.nat(300)),
    key: fc.constantFrom("a", "b", "c"),
    cost: fc.nat(4),
    act: fc.constantFrom("send", "send", "send", "send", "pause", "setLimit"),
  });
  const property = fc.asyncProperty(fc.array(event, { maxLength: 25, size: "max" }), async (events) => {
    const cost = (item: string) => Number(item[1]);
    const play = async (keys: string, options: RateLimiterOptions<string>) => {
      const { clock, log, limiter, send } = watched<string>(8, 4, { cost, ...options });
      for (const [n, { gap, key, cost, act }] of events.entries()) {
        await clock.advance(gap);
        if (act === "pause") limiter.pause(cost * 100);
        else if (act === "setLimit") limiter.setLimit(2 ** cost);
        else if (keys.includes(key)) send(`${key}${cost}.${n}`);
      }
      await clock.advance(200_000);
      return log;
    };
    const together = await play("abc", { key: letter });
    for (const key of "abc") expect(together.filter((line) => line[0] === key)).toEqual(await play(key, {}));
  });
  await fc.assert(property, { seed: 20261224, numRuns: 40 });
});

test("under any bounds and policy, each item is settled once, each key stays in order, and the bounds hold", async () => {
  const bound = fc.integer({ min: 1, max: 5 });
  const overflow = fc.constantFrom("block", "drop-newest", "drop-oldest");
  const property = fc.asyncProperty(
    fc.record({ maxPerKey: bound, maxHeld: bound, maxKeys: bound, overflow }),
    fc.array(fc.tuple(fc.nat(3), fc.nat(150)), { maxLength: 30, size: "max" }),
    async (options, plan) => {
      const clock = new VirtualClock();
      const source = TrackedSource.from(plan.keys());
      const key = (n: number) => plan[n]![0];
      const limiter = RateLimiterPipe.newWithPipeline(source, 10, 1, { ...options, clock, key, onDrop() {} });
      const seen: number[] = [];
      const reading = (async () => {
        for await (const n of limiter) {
          seen.push(n);
          await clock.sleep(plan[n]![1]);
          expect(limiter.stats().held).toBeLessThanOrEqual(options.maxHeld);
          expect(limiter.stats().keys).toBeLessThanOrEqual(options.maxKeys);
        }
      })();
      await Promise.all([reading, clock.advance(100_000)]);
      expect(source.outcomes).toEqual(plan.map((_, n) => [seen.includes(n) ? "ack" : "nak"]));
      if (options.overflow === "block") expect(seen).toHaveLength(plan.length);
      expect(seen.toSorted((a, b) => key(a) - key(b))).toEqual(
        seen.toSorted((a, b) => key(a) - key(b) || a - b),
      );
    },
  );
  await fc.assert(property, { seed: 20261224 });
});

test("an item whose tokens are due leaves, rather than have a new one overflow", async () => {
  const { clock, log, limiter, send } = keyed(10, { maxPerKey: 1, overflow: "drop-newest" });
  // Set first, so that it rings just before the pipe's own timer.
  clock.setTimer(() => limiter.inChan.trySend("a3"), 100);
  send("a1", "a2");
  await clock.advance(200);
  expect(log).toEqual(["a1@0", "a2@100", "a3@200"]);
});

test("a change of rate in a pipe that polices takes no key's place", async () => {
  const { clock, log, limiter, send } = keyed(1, { whenLimited: "drop", maxKeys: 1 });
  send("a1");
  await clock.advance(0);
  limiter.setLimit(2);
  send("a2");
  await clock.advance(0);
  expect([log, limiter.stats().evicted]).toEqual([["a1@0"], 0]);
});
