import { afterEach, expect, test, vi } from "vitest";
import { Channel } from "../src/index.js";

afterEach(() => void vi.unstubAllGlobals());

test.each([
  ["a bigint", 5n, "5n"],
  ["a promise", Promise.resolve(5), "a promise (is an await missing?)"],
  ["long text", "x".repeat(81), `"${"x".repeat(80)}…"`],
  ["text that would break or reorder a line", "a\u2028b\u202ec\u009b", '"a\\u2028b\\u202ec\\u009b"'],
  ["a symbol of two lines", Symbol("a\nb"), "Symbol(a\\nb)"],
])("an error shows %s in a short line", (_, capacity, shown) => {
  expect(() => new Channel(capacity as never)).toThrow(
    new TypeError(`Channel capacity must be an integer of 0 or more, or Infinity, got ${shown}`),
  );
});

test("where there is no process, a warning goes to the console", () => {
  using warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  vi.stubGlobal("process", undefined);
  new Channel<number>(0, { overflow: "drop-newest" }).trySend(1);
  vi.unstubAllGlobals();
  expect(warn.mock.calls).toEqual([
    [expect.stringMatching(/^GopipesWarning: A full Channel dropped a value/)],
  ]);
});

test("unknown options give at most 100 warnings in a process, however many names there are", () => {
  using warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  for (let i = 0; i < 150; i++) new Channel(1, { [`option${i}`]: true }).close();
  expect(warn).toHaveBeenCalledTimes(100);
});
