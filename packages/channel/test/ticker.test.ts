import { runs } from "@gopipes/test-support/runs";
import fc from "fast-check";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Channel, type Clock, select, systemClock, ticker, trySelect } from "../src/index.js";
import { conduitOf, nextTurn } from "../src/internal.js";

beforeEach(() => void vi.useFakeTimers({ now: 0 }));
afterEach(() => void vi.useRealTimers());

function reading(ticks: AsyncIterable<number>) {
  const seen: number[] = [];
  const ended = (async () => {
    for await (const tick of ticks) seen.push(tick);
  })();
  return { seen, ended };
}

async function advance(ms: number) {
  for (let left = ms; left > 0; left -= 10) {
    vi.advanceTimersByTime(Math.min(left, 10));
    await nextTurn();
  }
}

test("each tick is the time at which it was due", async () => {
  const { seen } = reading(ticker(100));
  await advance(399);
  expect(seen).toEqual([100, 200, 300]);
});

test.each([30, -0.5])("timers that ring %d ms late cause no drift and no early tick", async (lateness) => {
  const clock: Clock = {
    ...systemClock,
    setTimer: (ring, delay) => systemClock.setTimer(ring, delay > 1 ? Math.floor(delay + lateness) : delay),
  };
  const { seen } = reading(ticker(100, { clock }));
  await advance(99);
  expect(seen).toEqual([]);
  await advance(431);
  expect(seen).toEqual([100, 200, 300, 400, 500]);
});

test("a slow reader gets the first tick that it missed, and then is back in step", async () => {
  const ticks = ticker(100);
  await advance(450);
  expect(ticks.dropped).toBe(3);
  const { seen } = reading(ticks);
  await nextTurn();
  await advance(50);
  expect([seen, ticks.dropped]).toEqual([[100, 500], 3]);
});

test("each tick goes to one of the receivers, in the order they came", async () => {
  const ticks = ticker(100);
  const receiving = Promise.all([ticks.receive(), ticks.receive(), ticks.receive()]);
  await advance(300);
  expect(await receiving).toEqual([100, 200, 300]);
});

test("a receiver that waits through a stop gets the first tick after the reset", async () => {
  const ticks = ticker(100);
  const { seen } = reading(ticks);
  ticks.stop();
  await advance(250);
  expect([seen, vi.getTimerCount(), ticks.closed]).toEqual([[], 0, false]);
  ticks.reset(30);
  await advance(60);
  expect(seen).toEqual([280, 310]);
});

test("a tick that a receiver has just asked for is not given after a reset", async () => {
  const ticks = ticker(100);
  await advance(150);
  const receiving = ticks.receive();
  ticks.reset(20);
  await advance(20);
  expect(await receiving).toBe(170);
});

test("it holds a timer only while a receiver waits", async () => {
  const [ticks, jobs, controller] = [ticker(100), new Channel<number>(), new AbortController()];
  expect([trySelect({ ticks }), vi.getTimerCount()]).toEqual([undefined, 0]);

  void select({ ticks, jobs });
  const receiving = ticks.receive(controller);
  jobs.trySend(1);
  expect(vi.getTimerCount()).toBe(1);
  controller.abort("enough");
  expect(vi.getTimerCount()).toBe(0);
  await expect(receiving).rejects.toBe("enough");

  void ticks.receive();
  await advance(100);
  expect(vi.getTimerCount()).toBe(0);
});

test("a select that another case wins leaves the tick for the next", async () => {
  const [ticks, stop] = [ticker(100), AbortSignal.abort()];
  await advance(100);
  expect((await select({ stop, ticks }, { priority: true })).key).toBe("stop");
  expect(await select({ ticks, stop }, { priority: true })).toMatchObject({ key: "ticks", value: 100 });
});

test("cancel ends its loops, for good", async () => {
  const ticks = ticker(100);
  const { ended } = reading(ticks);
  ticks.cancel();
  ticks.reset(10);
  await ended;
  await advance(500);
  expect([ticks.tryReceive()?.done, ticks.dropped, vi.getTimerCount()]).toEqual([true, 0, 0]);
});

test("disposing of it stops it", async () => {
  const ticks = ticker(100);
  await advance(100);
  ticks[Symbol.dispose]();
  expect([ticks.tryReceive(), ticks.closed]).toEqual([undefined, false]);
});

test("it does what a timer that fills a buffer of one does, if reset and stop empty that", () => {
  const step = fc.oneof(
    fc.record({ do: fc.constantFrom("pass", "pass", "reset"), ms: fc.integer({ min: 1, max: 25 }) }),
    fc.record({ do: fc.constantFrom("read", "read", "read", "stop") }),
  );
  const property = fc.property(fc.array(step, { size: "medium" }), (steps) => {
    const ticks = ticker(7);
    let [buffer, dropped] = [[] as number[], 0];
    const tick = () => (buffer.length === 0 ? buffer.push(Date.now()) : dropped++);
    let interval = setInterval(tick, 7);
    for (const next of steps) {
      if (next.do === "read") expect(ticks.tryReceive()?.value).toBe(buffer.shift());
      else if (next.do === "pass") vi.advanceTimersByTime(next.ms);
      else {
        clearInterval(interval);
        buffer = [];
        if ("ms" in next) {
          interval = setInterval(tick, next.ms);
          ticks.reset(next.ms);
        } else ticks.stop();
      }
      expect(ticks.dropped).toBe(dropped);
    }
    clearInterval(interval);
  });
  fc.assert(property, { seed: 20261224, numRuns: runs(300) });
});

test.each([0, -1, NaN, Infinity, "5"])("a period of %o is refused", (ms) => {
  expect(() => ticker(ms as number)).toThrow("ticker ms must be a number of milliseconds above 0, got");
  expect(() => ticker(1).reset(ms as number)).toThrow("ticker reset() ms must be");
});

test("a clock that is none is refused", () => {
  expect(() => ticker(1, { clock: Date as never })).toThrow("ticker clock must be a Clock");
});

test("a receiver that is always late, and asks again at once, lets the event loop turn", async () => {
  let [time, ticks] = [0, 0];
  const clock: Clock = { now: () => (time += 10), wallTime: () => time, setTimer: () => () => {} };
  const conduit = conduitOf("ticker", ticker(1, { clock }));
  const most = 1_000_000;
  let turned = false;
  const receiver = {
    deliver() {
      if (!turned && ++ticks < most) conduit.wait(receiver);
    },
    end() {},
  };
  conduit.wait(receiver);
  await nextTurn();
  turned = true;
  expect(ticks).toBeLessThan(most);
});
