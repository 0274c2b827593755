import { expect, test } from "vitest";
import { compare } from "../src/compare.js";

const runs = (proof: string, ...scores: number[]) => scores.map((score) => ({ score, proof }));

test("a ratio is the median of the rounds' ratios, against each baseline", () => {
  // The machine is at half speed for the first round, and for ours in the second.
  const standings = compare(
    { baselines: ["peer", "other"] },
    new Map([
      ["ours", runs("x", 6, 6, 12)],
      ["peer", runs("x", 4, 8, 8)],
      ["other", runs("x", 1, 2, 2)],
    ]),
  );
  expect(standings[0]).toEqual({
    name: "ours",
    median: 6,
    lowest: 6,
    highest: 12,
    ratios: [1.5, 6],
    extras: {},
    notes: [],
  });
});

test("a contender that did other work is refused", () => {
  const all = new Map([
    ["ours", runs("half", 9)],
    ["peer", runs("whole", 2)],
  ]);
  expect(() => compare({ baselines: ["peer"] }, all)).toThrow("ours gave half, but peer gave whole");
});

test("a suite needs no baseline, and its notes are counted", () => {
  const own = [...runs("x", 1, 2), { score: 3, proof: "x", note: "the sender was the limit" }];
  expect(compare({ baselines: [] }, new Map([["ours", own]]))).toMatchObject([
    { median: 2, ratios: [], notes: ["the sender was the limit (1 of 3 rounds)"] },
  ]);
});
