import { runs } from "@gopipes/test-support/runs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { formatEvent, isRejected, parseJson } from "../src/index.js";

const nested = (depth) => "[".repeat(depth) + "]".repeat(depth);

test("lines are events, and a bad one is rejected alone", () => {
  expect(parseJson('\ufeff{"n":1}\r\n{"n":\n\nnull\n[1,]\n')).toStrictEqual([
    { format: "json", data: { n: 1 } },
    { format: "json", rejected: "JSON is cut short", message: '{"n":' },
    { format: "json", data: null },
    { format: "json", rejected: "invalid JSON at character 4", message: "[1,]" },
  ]);
});

test("a document may span lines, and if it is broken its lines are not taken for events", () => {
  expect(parseJson("[\n  1,\n  2\n]")).toStrictEqual([{ format: "json", data: [1, 2] }]);
  expect(parseJson("[\n  1,\n  2")).toMatchObject([
    { rejected: "JSON is cut short", message: "[\n  1,\n  2" },
  ]);
});

test("large integers are bigints, and are written as they came", () => {
  const text = '[9007199254740991,9007199254740992,-18446744073709551617,-0,"18446744073709551617"]';
  const [event] = parseJson(text);
  expect(event).toStrictEqual({
    format: "json",
    data: [2 ** 53 - 1, 2n ** 53n, -(2n ** 64n) - 1n, -0, "18446744073709551617"],
  });
  expect(formatEvent(event)).toBe(`{"format":"json","data":${text}}`);
});

test.each([
  ["nesting", nested(128), nested(129), /nested more than 128 levels/],
  ["an integer's length", "7".repeat(1000), "7".repeat(1001), /more than 1000 characters/],
  ["a number's size", "1e+308", "1e+309", /too large/],
])("%s has a limit, which is the cause", (_, within, beyond, cause) => {
  expect(formatEvent(parseJson(within)[0])).toBe(`{"format":"json","data":${within}}`);
  expect(parseJson(beyond)).toMatchObject([{ rejected: expect.stringMatching(cause), message: beyond }]);
});

test("keys that look like indexes are kept", () => {
  const data = { 4294967294: "last", 1000: "a", 7: "b", "2nd": "c" };
  expect(parseJson('{"1000":"a","4294967294":"last","7":"b","2nd":"c"}')).toStrictEqual([
    { format: "json", data },
  ]);
});

test("a text is accepted exactly when JSON.parse accepts it, with the same value", () => {
  const edit = fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom("", ...'{}[]",:\\-+.0eu \t\x01'.split("")));
  fc.assert(
    fc.property(fc.json({ maxDepth: 3 }), fc.array(edit, { maxLength: 2 }), (text, edits) => {
      for (const [seed, cut, char] of edits) {
        const at = seed % (text.length + 1);
        text = text.slice(0, at) + char + text.slice(at + cut);
      }
      const [item] = parseJson(text);
      fc.pre(!isRejected(item) || !item.rejected.includes("too large"));
      let expected;
      try {
        expected = JSON.stringify({ format: "json", data: JSON.parse(text) });
      } catch {
        expect(isRejected(item)).toBe(true);
        return;
      }
      expect(JSON.stringify(item, (_, value) => (typeof value === "bigint" ? Number(value) : value))).toBe(
        expected,
      );
    }),
    { seed: 2, numRuns: runs(4000) },
  );
});
