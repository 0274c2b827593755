import { expect, test } from "vitest";
import { compare } from "../src/compare.js";

const runs = (proof: string, ...scores: number[]) => scores.map((score) => ({ score, proof }));

test("ratios are of medians", () => {
  const standings = compare(
    { baseline: "peer" },
    new Map([
      ["ours", runs("x", 9, 100, 6)],
      ["peer", runs("x", 2, 4)],
    ]),
  );
  expect(standings[0]).toEqual({ name: "ours", median: 9, lowest: 6, highest: 100, ratio: 3, extras: {} });
});

test("a contender that did other work is refused", () => {
  const all = new Map([
    ["ours", runs("half", 9)],
    ["peer", runs("whole", 2)],
  ]);
  expect(() => compare({ baseline: "peer" }, all)).toThrow("ours gave half, but peer gave whole");
});
