import { expect, test } from "vitest";
import { brokenPromise } from "./promised-output.js";

const squares = "show(1); // prints: 1\n// prints: 4, 9\nshow(4, 9); // a comment of another kind\n";

test("promises at the end of a line and on a line alone are joined in order", () => {
  expect(brokenPromise(squares, "1\n4\n9\n")).toBeUndefined();
});

test.each([
  ["a wrong line", "1\n5\n9\n", "1, 5, 9"],
  ["a missing line", "1\n4\n", "1, 4"],
  ["an extra first line", "0\n1\n4\n9\n", "0, 1, 4, 9"],
  ["an extra last line", "1\n4\n9\n16\n", "1, 4, 9, 16"],
  ["reordered lines", "4\n1\n9\n", "4, 1, 9"],
  ["silence", "", ""],
])("%s breaks the promise", (_, stdout, printed) => {
  expect(brokenPromise(squares, stdout)).toBe(`Promised: 1, 4, 9\n Printed: ${printed}`);
});

test("only a silent program may promise nothing", () => {
  expect(brokenPromise("work(); // 1", "")).toBeUndefined();
  expect(brokenPromise("show(1); // 1", "1\n")).toMatch(/no "\/\/ prints:" comment, and printed: 1/);
});

test("an ellipsis stands for some text, and the rest must still match", () => {
  const code = "// prints: port … is open";
  expect(brokenPromise(code, "port 8125 is open\n")).toBeUndefined();
  expect(brokenPromise(code, "port 8125 is shut\n")).toMatch(/^Promised/);
  expect(brokenPromise("// prints: port:…", "port:\n")).toMatch(/^Promised/);
});

test.each(["…", "…, …", ""])("a promise of %j is refused, even beside a real one", (promise) => {
  expect(brokenPromise(`// prints: 1\n// prints: ${promise}`, "1\n2\n3\n")).toMatch(/must promise more/);
});

test("the amount of white space does not matter", () => {
  expect(brokenPromise("// prints:  a  b, c", "a\tb\r\n\n  c\n")).toBeUndefined();
});

test("punctuation in a promise stands for itself", () => {
  expect(brokenPromise("// prints: [ 1.5 ] (a|b)", "[ 1.5 ] (a|b)\n")).toBeUndefined();
  expect(brokenPromise("// prints: 1.5", "125\n")).toMatch(/^Promised/);
});
