import fc from "fast-check";
import { expect, test } from "vitest";
import { DecodeError, jsonLines } from "../src/index.js";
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

function expectAsJsonParse(texts: string[]) {
  const expected = texts.map((text, index) => {
    try {
      return JSON.parse(text);
    } catch {
      return `error in line ${index + 1}`;
    }
  });
  const actual = decode(jsonLines(), texts.join("\n")).map((record) =>
    record instanceof DecodeError ? `error in line ${record.record}` : record,
  );
  expect(actual).toEqual(expected);
  expect(JSON.stringify(actual)).toBe(JSON.stringify(expected));
}

test.each([
  '{"a.b":10,"s":"x","in":{"t":true,"n":null,"e":{}},"__proto__":{"f":-0.5e1}}',
  '{"a": [1, -2.5,"],", false, null], "\\"": [], "in": {"full": [0,1,2,3,4,5,6,7]}}',
])("after many lines of %s, any slip of a character reads as JSON.parse reads it", (line) => {
  const slips = Array.from(line, (_, at) =>
    ["", ...'"\\,:{}[] \t\x01-+.0e9x'.split("")].flatMap((mark) =>
      [0, 1].map((cut) => line.slice(0, at) + mark + line.slice(at + cut)),
    ),
  ).flat();
  expectAsJsonParse([...Array(40).fill(line), ...slips.flatMap((slip) => [slip, line, line])]);
});

test("runs of lines with any keys and values read as JSON.parse reads them", () => {
  const key = fc.oneof(
    fc.string({ maxLength: 3 }),
    fc.constantFrom("__proto__", "constructor", "1", "\n", "\ud800"),
  );
  const scalars: fc.Arbitrary<unknown>[] = [fc.string({ unit: "binary" }), fc.double(), fc.boolean()];
  const scalar = fc.oneof(fc.integer(), fc.string(), fc.constant(null), ...scalars);
  const kinds = [...scalars, scalar, fc.array(scalar, { maxLength: 9 }), value];
  const run = fc.array(fc.tuple(key, fc.constantFrom(...kinds)), { maxLength: 4 }).chain((fields) =>
    fc.array(fc.tuple(...fields.map(([name, kind]) => kind.map((v) => [name, v]))), {
      minLength: 40,
      maxLength: 50,
    }),
  );
  fc.assert(
    fc.property(fc.array(run, { maxLength: 3 }), (runs) =>
      expectAsJsonParse(runs.flat().map((entries) => JSON.stringify(Object.fromEntries(entries)))),
    ),
    { ...SEEDED, numRuns: 80 },
  );
});

test("numbers of any length are rounded as JSON.parse rounds them", () => {
  const numeral = fc.stringMatching(/^-?(0|[1-9]\d{0,17})(\.\d{1,17})?([eE][+-]?\d{1,3})?$/);
  const edges = ["-0", "-0.0", "999999999999999", "9007199254740993", "0.0000000000001", "0.3", "1e400"];
  const numerals = [...fc.sample(numeral, { ...SEEDED, numRuns: 5000 }), ...edges];
  expectAsJsonParse(numerals.map((n) => `{"n":${n},"all":[${n},${n}]}`));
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
