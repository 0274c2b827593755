import { Channel } from "@gopipes/channel";
import { collect, feed, run, settle, TrackedSource, VirtualClock } from "@gopipes/testing";
import { describe, expect, test, vi } from "vitest";
import { RateLimiterPipe } from "../src/index.js";

const RATE = 500;
const MOST = 100;

/** A reservoir that gains `RATE` a second up to `MOST`, and that a call reaches after half of `roundTrip`. */
function farStore(roundTrip: number, inOneStep: boolean) {
  const clock = new VirtualClock();
  const store = { tokens: MOST, filledAt: 0, taken: 0, calls: 0, down: false };
  const call = async (change: (there: number) => number) => {
    store.calls++;
    await clock.sleep(roundTrip / 2);
    if (store.down) throw new Error("down");
    const gained = ((clock.now() - store.filledAt) * RATE) / 1000;
    const there = Math.max(Math.min(store.tokens + gained, MOST), store.tokens);
    const by = change(there);
    Object.assign(store, { tokens: there + by, filledAt: clock.now(), taken: store.taken - by });
    await clock.sleep(roundTrip / 2);
    return there;
  };
  const budget = () => ({
    currentReservoir: () => call(() => 0),
    incrementReservoir: async (by: number) => (await call(() => by)) + by,
    ...(inOneStep && {
      drawReservoir: (most: number) => call((there) => -Math.min(most, Math.floor(there))),
    }),
    on() {},
    disconnect() {},
  });
  const news: string[] = [];
  const onOutage = (error: Error | undefined) => void news.push(error?.message ?? "back");
  const options = { budget, clock, onOutage, onDrop() {} };
  /** Its own burst is small, so time spent waiting for a draw cannot be made up. */
  const busy = (count = 100_000, limit = RATE) => {
    const pipe = RateLimiterPipe.newWithPipeline(TrackedSource.from(Array(count).keys()), limit, 5, options);
    void collect(pipe);
    return pipe;
  };
  const fed = () => {
    const pipe = RateLimiterPipe.new<number>(RATE, 5, options);
    void collect(pipe);
    return pipe;
  };
  return { clock, store, news, budget, busy, fed };
}

const sentBy = (pipes: RateLimiterPipe<number>[]) => pipes.reduce((sum, pipe) => sum + pipe.stats().sent, 0);

describe.for([
  [40, "looks before it takes", false],
  [40, "takes in one step", true],
  [150, "takes in one step", true],
] as const)("with a budget %i ms away and back, that %s", ([roundTrip, , inOneStep]) => {
  test("one pipe reaches the whole rate", async () => {
    const { clock, busy } = farStore(roundTrip, inOneStep);
    const pipe = busy();
    await clock.advance(2000);
    const before = pipe.stats().sent;
    await clock.advance(2000);
    expect(pipe.stats().sent - before).toBeGreaterThanOrEqual(2 * RATE * 0.98);
  });

  test("three pipes reach the rate between them, none starves, and at no time are they over it", async () => {
    const { clock, busy } = farStore(roundTrip, inOneStep);
    const pipes: RateLimiterPipe<number>[] = [];
    for (const gap of [7, 16, 1977]) {
      pipes.push(busy(100_000, Infinity));
      await clock.advance(gap);
    }
    const before = pipes.map((pipe) => pipe.stats().sent);
    const total = sentBy(pipes);
    while (clock.now() < 6000) {
      await clock.advance(50);
      expect(sentBy(pipes)).toBeLessThanOrEqual(MOST + (clock.now() * RATE) / 1000);
    }
    expect(sentBy(pipes) - total).toBeGreaterThan(4 * RATE * 0.95);
    for (const [index, pipe] of pipes.entries())
      expect(pipe.stats().sent - before[index]!).toBeGreaterThan(RATE / 10);
  });
});

test("a pipe that falls idle gives back what it drew, and then leaves the store alone", async () => {
  const { clock, store, fed } = farStore(40, true);
  const pipe = fed();
  void feed(pipe, Array(333).keys());
  await clock.advance(1200);
  expect(pipe.stats().sent).toBe(333);
  expect(store.taken).toBeGreaterThan(333);
  await clock.advance(1000);
  expect([store.taken, clock.timers]).toEqual([333, []]);

  void feed(pipe, [1]);
  await clock.advance(100);
  expect([pipe.stats().sent, store.taken]).toEqual([334, 334]);
});

test("a slow pipe draws no more than it spends", async () => {
  const { clock, store, busy } = farStore(40, true);
  const pipe = busy(100, 2);
  await clock.advance(5000);
  expect(store.taken - pipe.stats().sent).toBeLessThanOrEqual(1);
});

test("tokens that cannot be given back are lost, and an idle pipe tells of no outage", async () => {
  const { clock, store, news, fed } = farStore(40, true);
  const pipe = fed();
  void feed(pipe, Array(333).keys());
  await clock.advance(1200);
  store.down = true;
  await clock.advance(2000);
  expect(news).toEqual([]);
  void feed(pipe, [1]);
  await clock.advance(500);
  expect([pipe.stats().sent, news]).toEqual([333, ["down"]]);
});

test("in an outage a busy pipe spends what it has, tries four times a second, and then goes on", async () => {
  const { clock, store, news, busy } = farStore(40, true);
  const pipe = busy();
  await clock.advance(1000);
  Object.assign(store, { down: true, calls: 0 });
  await clock.advance(1000);
  expect([pipe.stats().sent, news]).toEqual([store.taken, ["down"]]);
  expect(store.calls).toBeLessThanOrEqual(5);
  store.down = false;
  const before = pipe.stats().sent;
  await clock.advance(1000);
  expect(pipe.stats().sent - before).toBeGreaterThan(RATE / 2);
  expect(news).toEqual(["down", "back"]);
});

test("a pipe that ends with tokens in hand leaves no timer", async () => {
  const { clock, busy } = farStore(40, true);
  const pipe = busy(333);
  await clock.advance(1200);
  await pipe.done;
  expect(clock.timers).toEqual([]);
});

test("an idle pipe that has spent all it drew makes no call to give nothing back", async () => {
  const { clock, store, fed } = farStore(40, true);
  void feed(fed(), [1]);
  await clock.advance(2000);
  expect(store).toMatchObject({ taken: 1, calls: 1 });
});

test("with no onOutage, an outage gives one warning, and its end none", async () => {
  using warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  const { clock, store, budget } = farStore(40, true);
  store.down = true;
  const passed = run(RateLimiterPipe.new<number>(RATE, 5, { budget, clock }), [1]);
  await clock.advance(1000);
  store.down = false;
  await clock.advance(1000);
  expect(await passed).toEqual([1]);
  expect(warn.mock.calls.map(([text]) => text)).toEqual([
    "RateLimiterPipe passes nothing until its budget is back: down",
  ]);
});

test("an abort between the look at a budget and the take makes no new connection", async () => {
  const { clock, budget } = farStore(40, false);
  const there = new Channel<number>();
  const looked = there.receive();
  const connect = vi.fn(() => ({ ...budget(), currentReservoir: () => looked }));
  const pipe = RateLimiterPipe.new<number>(RATE, 5, { budget: connect, clock, onDrop() {} });
  void collect(pipe);
  await pipe.inChan.send(1);
  await settle();
  there.trySend(MOST);
  await looked.then(() => pipe.abort());
  await clock.advance(100);
  expect(connect).toHaveBeenCalledOnce();
});

test("arrivedAt is refused with a budget, which knows only the present", () => {
  const { budget } = farStore(40, true);
  expect(() => RateLimiterPipe.new(1, 1, { budget, whenLimited: "drop", arrivedAt: () => 0 })).toThrow(
    "RateLimiterPipe arrivedAt must be left out when there is a budget",
  );
});
