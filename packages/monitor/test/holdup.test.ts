import { expect, test } from "vitest";
import { findHoldups } from "../src/holdup.js";

const line = (length: number) =>
  Array.from({ length }, (_, at) => ({
    inputs: at === 0 ? [] : [at - 1],
    isSource: at === 0,
    dropsWhenFull: false,
  }));

const times = (count: number, ...waits: string[]) =>
  Array.from({ length: count }, () => waits)
    .flat()
    .map((wait) => ({ stages: wait.split(" ").map((waitingOn) => ({ waitingOn })) }));

/** The verdict after each sample, with `-` for none. */
const verdicts = (samples: ReturnType<typeof times>) =>
  samples
    .map(
      (_, index) =>
        findHoldups(line(3), samples.slice(0, index + 1))
          .map(({ at }) => at)
          .join("+") || "-",
    )
    .join("");

const FREE = "input input input";
const MIDDLE = "output tokens input";
const LAST = "output output work";

test("of two stages that are always blamed, the later is named", () => {
  expect(findHoldups(line(4), times(10, "output work output tokens"))).toEqual([
    { at: 3, waitingOn: "tokens" },
  ]);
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
