import { collect, settle, TrackedSource, VirtualClock } from "@gopipes/testing";
import { expect, test } from "vitest";
import { RateLimiterPipe } from "../src/index.js";
import { letter, watched } from "./watched.js";

test("nothing passes, and the refill goes on from where it stood", async () => {
  const { clock, times, limiter, send } = watched(10, 3);
  send(1, 2, 3, 4, 5, 6);
  await clock.advance(40);
  limiter.pause(1000);
  await clock.advance(999);
  expect(limiter.stats()).toMatchObject({ sent: 3, waitingOn: "pause" });
  await clock.advance(2);
  expect(limiter.stats().waitingOn).toBe("tokens");
  await clock.advance(1000);
  expect(times).toEqual([0, 0, 0, 1100, 1200, 1300]);
});

test("tokens from before a pause are kept, and an empty pipe waits for input with no timer", async () => {
  const { clock, times, limiter, send } = watched(10, 2);
  limiter.pause(500);
  await settle();
  expect([limiter.stats().waitingOn, clock.timers]).toEqual(["input", []]);
  send(1, 2, 3);
  await clock.advance(1000);
  expect(times).toEqual([500, 500, 600]);
});

test.each([
  ["a later end extends it", 900, 1400],
  ["an earlier end does not shorten it", 100, 1100],
  ["0 changes nothing", 0, 1100],
])("of two pauses that overlap, %s", async (_, second, resumed) => {
  const { clock, times, limiter, send } = watched(10, 1);
  send(1, 2, 3);
  await settle();
  limiter.pause(1000);
  await clock.advance(400);
  limiter.pause(second);
  await clock.advance(5000);
  expect(times).toEqual([0, resumed, resumed + 100]);
});

test("it holds every key, new ones too", async () => {
  const { clock, log, limiter, send } = watched<string>(10, 1, { key: letter });
  send("a1", "a2");
  await settle();
  limiter.pause(1000);
  send("b1", "b2");
  await clock.advance(5000);
  expect(log).toEqual(["a1@0", "b1@1000", "a2@1100", "b2@1100"]);
});

test.each([
  [Infinity, [0, 1000, 1000]],
  [100, [0, 1010, 1020]],
])("a limit of %d that is set meanwhile acts from its end", async (limit, expected) => {
  const { clock, times, limiter, send } = watched(1, 1);
  send(1, 2, 3);
  await settle();
  limiter.pause(1000);
  await clock.advance(300);
  limiter.setLimit(limit);
  await clock.advance(5000);
  expect(times).toEqual(expected);
});

test.each([
  ["the clock", undefined],
  ["arrivedAt", (time: number) => time],
])("a pipe that polices by %s drops what comes meanwhile, and gains nothing", async (_, arrivedAt) => {
  const { clock, times, limiter, send } = watched(10, 2, { whenLimited: "drop", arrivedAt });
  send(0);
  await settle();
  limiter.pause(1000);
  for (const gap of [500, 500, 0, 100]) await clock.advance(gap).then(() => send(clock.now()));
  await settle();
  expect([times, limiter.stats().droppedBy]).toEqual([[0, 1000, 1100], { limited: 2 }]);
});

test("it draws nothing on a budget, and does not pause the others that share it", async () => {
  const clock = new VirtualClock();
  let reservoir = 100;
  const budget = {
    currentReservoir: async () => reservoir,
    incrementReservoir: async (by: number) => (reservoir += by),
  };
  const drawing = () =>
    RateLimiterPipe.newWithPipeline(TrackedSource.from([1]), Infinity, 0, { budget, clock });
  const [paused, other] = [drawing(), drawing()];
  paused.pause(1000);
  const output = collect(paused);
  expect(await collect(other)).toEqual([1]);
  await clock.advance(999);
  expect([reservoir, paused.stats().sent]).toEqual([99, 0]);
  await clock.advance(1);
  expect(await output).toEqual([1]);
});

test.each([
  { timeout: 2000, flushOnClose: false, times: [1000], undelivered: 0 },
  { timeout: 500, flushOnClose: false, times: [], undelivered: 1 },
  { timeout: 500, flushOnClose: true, times: [], undelivered: 1 },
])("close() waits for it, up to its deadline: %o", async ({ timeout, flushOnClose, ...expected }) => {
  const { clock, times, limiter, send } = watched(10, 1, { flushOnClose });
  limiter.pause(1000);
  send(1);
  const closing = limiter.close({ timeout });
  await clock.advance(Math.min(timeout, 1000));
  expect({ undelivered: (await closing).undelivered, times }).toEqual(expected);
  expect(clock.timers).toEqual([]);
});

test("an empty pipe closes at once during a pause, and one that has ended ignores it", async () => {
  const { clock, limiter } = watched(10, 1);
  limiter.pause(60_000);
  await limiter.close();
  limiter.pause(90_000);
  expect([limiter.stats().waitingOn, clock.timers]).toEqual(["nothing", []]);
});

test("a high rate goes on after a pause that dwarfs its waits", async () => {
  const { clock, times, limiter, send } = watched(3e6, 1);
  limiter.pause(1e9 / 3);
  send(...Array(50).keys());
  await clock.advance(1e9);
  expect(times).toHaveLength(50);
});

test.each([-1, NaN, Infinity, "5"])("a pause of %o is refused", (ms) => {
  expect(() => watched(1, 1).limiter.pause(ms as number)).toThrow(
    "RateLimiterPipe pause ms must be a number of 0 or more, got",
  );
});
