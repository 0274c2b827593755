import { deepStrictEqual } from "node:assert";
import { folder } from "@gopipes/test-support/folder";
import { run } from "@gopipes/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { SpoolPipe } from "../src/index.js";
import { empty, leave } from "./folders.js";
import { FORMAT_1_VALUES } from "./samples.js";

const nested = (depth: number, core: unknown): unknown => (depth === 0 ? core : [nested(depth - 1, core)]);

test("values come back whole, after a restart", async () => {
  const anything = fc.anything({
    withBigInt: true,
    withMap: true,
    withSet: true,
    withNullPrototype: true,
    withTypedArray: true,
    stringUnit: "binary",
  });
  const large = { data: Buffer.alloc(6e6, "large") };
  const values = [...FORMAT_1_VALUES, large, ...fc.sample(anything, { seed: 1, numRuns: 1000 })];
  deepStrictEqual(await empty(await leave(folder(), values)), values);
});

test("the deepest value that is taken can be read, and so can an invalid date", async () => {
  const [deep, date] = await run(SpoolPipe.new(folder()), [nested(1000, 1n), new Date(NaN)]);
  expect((deep as unknown[]).flat(Infinity)).toEqual([1n]);
  expect((date as Date).getTime()).toBeNaN();
});

test("a value is stored as it was when it was taken", async () => {
  const spool = SpoolPipe.new<unknown>(folder());
  const data = Buffer.from("old");
  for (const value of [data, { data }]) await spool.inChan.send(value);
  data.write("new");
  expect(await run(spool, [])).toEqual([Buffer.from("old"), { data: Buffer.from("old") }]);
});

const ring: unknown[] = [];
ring.push(ring, ring);

test.for<[string, unknown]>([
  ["a function", { f() {} }],
  ["a symbol", [Symbol("s")]],
  ["an instance of URL", { at: new URL("file:///") }],
  ["an instance of Error", new Error("no")],
  ["a value that holds itself, or is nested more than 1000 deep", ring],
  ["a value that holds itself, or is nested more than 1000 deep", nested(1001, 1)],
])("%s is dropped, and not stored in part", async ([what, value]) => {
  const drops: string[] = [];
  const onDrop = (_: unknown, reason: string, error: unknown) =>
    drops.push(`${reason}: ${(error as Error).message}`);
  expect(await run(SpoolPipe.new(folder(), { onDrop }), [1, value, 2])).toEqual([1, 2]);
  expect(drops).toEqual([`error: a spool cannot store ${what}; convert it to plain data first`]);
});
