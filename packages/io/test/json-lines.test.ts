import fc from "fast-check";
import { expect, test } from "vitest";
import { jsonLines } from "../src/index.js";
import { decode, SAVED, SEEDED, sizes } from "./cuts.js";

const value = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.record({ a: fc.string({ unit: "binary" }) }));

test.each(Object.entries(SAVED))("text with %s gives the same values, however it is cut", (_, save) => {
  const codec = jsonLines();
  fc.assert(
    fc.property(fc.array(value), sizes, (values, by) => {
      const bytes = save(values.map((one) => codec.encode(one)).join(""));
      for (const cuts of [by, [Infinity]])
        expect(JSON.stringify(decode(codec, bytes, cuts))).toBe(JSON.stringify(values));
    }),
    { ...SEEDED, numRuns: 60 },
  );
});

test("a bad line is an error with its number, and costs no other", () => {
  expect(decode(jsonLines(), '{"a":1}\n{"a":2}\n\n{"a":}\n{"a":5}')).toMatchObject([
    { a: 1 },
    { a: 2 },
    { record: 4, message: expect.stringMatching(/^line 4 is not JSON: /) },
    { a: 5 },
  ]);
});

test("a JSON document on many lines is refused, with the reason", () => {
  expect(decode(jsonLines(), JSON.stringify([{ a: 1 }], null, 2))[0]).toMatchObject({
    message: expect.stringMatching(/^line 1 .* on a line of its own/),
  });
});

test("odd keys and numbers read as JSON.parse reads them", () => {
  const texts = [
    '{"__proto__":{"a":1},"1":2,"1":3}',
    '{"\\ud800": [-0, 1e400, 9007199254740993]}',
    " null\t",
  ];
  expect(decode(jsonLines(), texts.join("\n"))).toEqual(texts.map((text) => JSON.parse(text)));
});

test("parse is given every line", () => {
  const texts = Array<string>(100).fill('{"a":1}');
  expect(decode(jsonLines({ parse: (line) => line }), texts.join("\n"))).toEqual(texts);
});

test("parse can refuse a value", () => {
  const parse = (line: string) => {
    if (line === "0") throw new Error("zero");
    return BigInt(line);
  };
  expect(decode(jsonLines({ parse }), "9007199254740993\n0")).toMatchObject([
    9007199254740993n,
    { message: "line 2 was refused: zero" },
  ]);
});

test("a value that JSON does not have cannot be written", () => {
  expect(() => jsonLines().encode(undefined)).toThrow("got undefined");
});
