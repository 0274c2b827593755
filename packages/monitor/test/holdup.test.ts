import { expect, test } from "vitest";
import { findHoldup } from "../src/holdup.js";

const line = (length: number, isSource = true) =>
  Array.from({ length }, (_, at) => ({
    inputs: at === 0 ? [] : [at - 1],
    isSource: isSource && at === 0,
    isLast: at === length - 1,
  }));

const times = (count: number, ...waits: string[]) =>
  Array.from({ length: count }, () => waits)
    .flat()
    .map((wait) => ({ stages: wait.split(" ").map((waitingOn) => ({ waitingOn })) }));

/** The verdict after each sample, with `-` for none. */
const verdicts = (samples: ReturnType<typeof times>) =>
  samples.map((_, index) => findHoldup(line(3), samples.slice(0, index + 1))?.at ?? "-").join("");

const FREE = "input input input";
const MIDDLE = "output tokens input";
const LAST = "output output work";

test.each([
  ["an idle chain has none", FREE, undefined],
  ["it is where the queue ends", MIDDLE, 1],
  ["it is not a stage that is itself backed up", LAST, 2],
  ["it is the last stage when that has no reader", "output output output", 2],
  ["it is the later of two", "output work output work", 3],
  ["work with nothing waiting for it holds nothing up", "input work work", undefined],
  ["a source that waits for its next item is only quiet", "work input input", undefined],
  ["a pipe's own word counts", "output disk input", 1],
  ["an ended chain has none", "nothing nothing nothing", undefined],
])("%s", (_, waits, at) => {
  expect(findHoldup(line(waits.split(" ").length), times(10, waits))?.at).toBe(at);
});

test("a first stage that is sent its items can hold up their senders", () => {
  expect(findHoldup(line(2, false), times(10, "tokens input"))).toEqual({ at: 0, waitingOn: "tokens" });
});

test("in a fork, it is in the slow branch", () => {
  const places = [[], [0], [0], [2]].map((inputs, at) => ({
    inputs,
    isSource: at === 0,
    isLast: at % 2 === 1,
  }));
  expect(findHoldup(places, times(10, "output input output work"))?.at).toBe(3);
});

test("a stage is named after five samples, and cleared seven after it has recovered", () => {
  expect(verdicts([...times(10, MIDDLE), ...times(8, FREE)])).toBe("----111111" + "111111--");
});

test("short bursts name nobody", () => {
  expect(verdicts(times(5, MIDDLE, MIDDLE, FREE, FREE))).toBe("-".repeat(20));
});

test("a named stage stays named through gaps, and while another takes turns with it", () => {
  const samples = [...times(5, MIDDLE), ...times(3, FREE, FREE, MIDDLE), ...times(6, LAST, MIDDLE)];
  expect(verdicts(samples)).toMatch(/^-{4}1+$/);
});

test("the name moves once, with no gap, when the queue's end does", () => {
  expect(verdicts([...times(10, MIDDLE), ...times(10, LAST)])).toMatch(/^-{4}1{10}2+$/);
});
