import { Channel } from "@gopipes/channel";
import { expect, test } from "vitest";
import { collect, feed, TrackedSource, VirtualClock } from "../src/index.js";

test("timers fire in order, each at its own time, with those that they set", async () => {
  const clock = new VirtualClock({ wallTime: 1000 });
  const log: string[] = [];
  const note = (name: string) => () => void log.push(`${name} ${clock.now()}`);
  clock.setTimer(note("late"), 31);
  clock.setTimer(note("first"), 10);
  clock.setTimer(note("cancelled"), 10)();
  void clock.sleep(10).then(() => (note("second")(), clock.setTimer(note("nested"), 20)));
  await clock.advance(30);
  expect(log).toEqual(["first 10", "second 10", "nested 30"]);
  expect([clock.wallTime(), clock.timers]).toEqual([1030, [{ due: 31, background: false }]]);
});

test("collect with a count leaves its source running", async () => {
  const source = TrackedSource.from([1, 2, 3]);
  expect([await collect(source, 1), await collect(source, 5)]).toEqual([[1], [2, 3]]);
});

test("feed leaves the input open", async () => {
  const inChan = new Channel<number>(2);
  await feed({ inChan }, [1, 2]);
  expect([inChan.length, inChan.closed]).toEqual([2, false]);
});
