import { expect, test } from "vitest";
import { growthOf, LARGE } from "../src/linear/growth.js";
import { SHAPES } from "../src/linear/shapes.js";

/** On a clock that only the work moves. */
function growthWith(cost: (size: number) => number) {
  let time = 0;
  const work = ({ length }: Buffer) => (time += cost(length));
  return growthOf("spaces", work, SHAPES["spaces alone"]!, () => time).growth;
}

test("linear work passes", () => {
  expect(growthWith((size) => size)).toBeCloseTo(1);
});

test("quadratic work fails, and the error names the shape", () => {
  expect(() => growthWith((size) => size ** 2)).toThrow(
    "not linear for spaces: a byte takes 15.9 times as long",
  );
});

test("a cache of the last result does not make linear work look worse", () => {
  let last = 0;
  expect(growthWith((size) => (last === size ? 1 : (last = size)))).toBeCloseTo(1);
});

test("a pause of the machine does not fail linear work", () => {
  let pauses = 4;
  expect(growthWith((size) => (size >= LARGE && pauses-- > 0 ? 50 * size : size))).toBeCloseTo(1);
});

test("every shape has the size that is asked for", () => {
  const odd = Object.entries(SHAPES).filter(([, shape]) => Math.abs(shape(LARGE).length - LARGE) > 1000);
  expect(odd).toEqual([]);
});
