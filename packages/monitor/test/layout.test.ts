import { runs } from "@gopipes/test-support/runs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { type Layout, layOut } from "../src/page/layout.js";

function graphOf(inputsOf: readonly (readonly number[])[], isMain: (at: number) => boolean = () => true) {
  return inputsOf.map((inputs, at) => ({
    inputs,
    readers: [...inputsOf.keys()].filter((reader) => inputsOf[reader]!.includes(at)),
    isMain: isMain(at),
  }));
}

/** `"a b<a"` is a stage `a`, and a stage `b` that reads it. One in capitals is in a side branch. Gives each row's lanes. */
function drawn(stages: string) {
  const parts = stages.split(" ").map((stage) => stage.split(/[<,]/));
  const names = parts.map(([name]) => name!);
  const inputs = parts.map(([, ...inputs]) => inputs.map((input) => names.indexOf(input)));
  const { lanes, rows } = layOut(graphOf(inputs, (at) => /[a-z]/.test(names[at]!)));
  return rows.map(({ at, lane, past }) =>
    Array.from({ length: lanes }, (_, n) =>
      n === lane ? names[at] : past.some((rail) => rail.lane === n) ? "|" : " ",
    )
      .join("")
      .trimEnd(),
  );
}

test.each([
  ["a chain keeps to one lane", "a b<a c<b", ["a", "b", "c"]],
  ["so do two chains, one after the other", "a b<a c d<c", ["a", "b", "c", "d"]],
  ["outputs stand beside their fork's rail", "a b<a c<a d<b e<c", ["a", "|b", "|d", " c", " e"]],
  ["inputs stand beside their merge's rail", "a b<a c d m<b,c,d", [" a", " b", "|c", "|d", "m"]],
  [
    "a side branch comes first, and the chain keeps its lane",
    "a b<a c<b S<a T<S",
    ["a", "|S", "|T", "b", "c"],
  ],
  ["a side branch can fork again", "a b<a S<a T<S U<S", ["a", "|S", "||T", "| U", "b"]],
  ["branches that merge again come back to the lane", "a b<a c<a m<b,c z<m", ["a", "|b", "c|", "m", "z"]],
  ["a side branch's own source stays with it", "a b<a S<a G M<S,G", ["a", "|S", "||G", "|M", "b"]],
  ["another source does not part a fork's branches", "a b<a c<a g m<b,c,g", ["a", "|b", "c|", "||g", "m"]],
])("%s", (_, stages, rows) => {
  expect(drawn(stages)).toEqual(rows);
});

test("twenty inputs and twenty outputs need two lanes", () => {
  const twenty = [...Array(20).keys()];
  const graph = graphOf([...twenty.map(() => []), twenty, [20], ...twenty.map(() => [21])]);
  expect(layOut(graph).lanes).toBe(2);
});

/** Reads the links back as an eye does, by following the lanes down. */
function linksIn({ lanes, rows }: Layout) {
  let carried = new Map<number, number[]>();
  const links = rows.flatMap(({ at, lane, into, out, past }) => {
    const passing = past.map((rail) => rail.lane);
    expect(passing, "no rail runs through a stage").not.toContain(lane);
    const used = [...passing, ...into.map((rail) => rail.lane)];
    expect(new Set(used), "no rail is left hanging").toEqual(new Set(carried.keys()));
    expect(Math.max(lane, out?.lane ?? 0, ...used)).toBeLessThan(lanes);
    const read = into.flatMap((rail) => carried.get(rail.lane)!.map((input) => `${input}>${at}`));
    carried = new Map(passing.map((lane) => [lane, carried.get(lane)!]));
    if (out) carried.set(out.lane, [...(carried.get(out.lane) ?? []), at]);
    return read;
  });
  expect(carried.size).toBe(0);
  return links.sort();
}

test("in any graph, each stage has one row, and the rails show its links and no others", () => {
  const picks = fc.array(fc.array(fc.nat(), { maxLength: 3 }), { maxLength: 25, size: "max" });
  const property = fc.property(picks, fc.nat(25), (picks, mains) => {
    const inputs = picks.map((some, at) => (at === 0 ? [] : [...new Set(some.map((pick) => pick % at))]));
    const layout = layOut(graphOf(inputs, (at) => at < mains));
    expect(layout.rows.map(({ at }) => at).sort((a, b) => a - b)).toEqual([...inputs.keys()]);
    expect(linksIn(layout)).toEqual(inputs.flatMap((some, at) => some.map((from) => `${from}>${at}`)).sort());
  });
  fc.assert(property, { seed: 1, numRuns: runs(200) });
});
