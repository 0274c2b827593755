import { runs } from "@gopipes/test-support/runs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { formatEvent } from "../src/index.js";

test("nothing that breaks a line or drives a terminal is written raw, in a value or a key", () => {
  const escapes = String.raw`\n\u001b\u007f\u0085\u009b\u061c\u200e\u200f\u2028\u2029\u202a\u202e\u2066\u2069\ud800`;
  for (const escape of escapes.split(/(?=\\)/)) {
    const line = `{"message":"é${escape}😀","${escape}":["${escape}"]}`;
    expect(formatEvent(JSON.parse(line))).toBe(line);
  }
});

test("a changed or extended event is written as JSON.stringify would", () => {
  class Place {
    city = "Oslo";
  }
  const event = Object.assign(Object.create({ inherited: 1 }), {
    gone: undefined,
    message: { now: "an object" },
    app: 7,
    at: new Date(0),
    bytes: Buffer.from("a"),
    list: [undefined, NaN, () => {}, Object("boxed"), new Place(), Object.create(null)],
    format: "text",
  });
  expect(formatEvent(event)).toBe(JSON.stringify(event));
});

test("any value comes back from its line", () => {
  const field = fc.constantFrom("source", "hostname", "message", "other");
  const value = fc.oneof(fc.constantFrom("a", '"', ""), fc.string({ unit: "binary" }), fc.jsonValue());
  fc.assert(
    fc.property(fc.oneof(fc.dictionary(field, value, { noNullPrototype: true }), fc.jsonValue()), (event) => {
      expect(JSON.stringify(JSON.parse(formatEvent(event)))).toBe(JSON.stringify(event));
    }),
    { seed: 5, numRuns: runs(2000) },
  );
});

test("what JSON cannot hold is a clear error", () => {
  const loop: unknown[] = [];
  loop.push(loop, loop);
  expect(() => formatEvent(loop)).toThrow(/must not contain itself/);
  expect(() => formatEvent(undefined)).toThrow(/got undefined/);
});
