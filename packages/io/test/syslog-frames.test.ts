import { runs } from "@gopipes/test-support/runs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { DecodeError, frames, lines, syslogFrames, type SyslogFramesOptions } from "../src/index.js";
import { decode, SEEDED, sizes } from "./cuts.js";

const read = (options: SyslogFramesOptions, bytes: Uint8Array | string, by?: number[]) =>
  decode(syslogFrames(options), bytes, by).map((record) =>
    record instanceof DecodeError ? `${record.reason}: ${record.message}` : Buffer.from(record).toString(),
  );

const LONG = "too-large: frame 1 is longer than the limit of 3 bytes";

test.each<[string, SyslogFramesOptions, string, string[]]>([
  ["lines end at LF, CRLF or NUL", {}, "a\nb\r\nc\0d\re\n", ["a", "b", "c", "d\re"]],
  ["counted frames hold any byte", {}, "5 <a\n\0b3 {é", ["<a\n\0b", "{é"]],
  ["the framings may alternate", {}, "<1>a\n2 <b<1>c\n2 <d", ["<1>a", "<b", "<1>c", "<d"]],
  ["blank frames are passed over", {}, "\n\r\n \t\n\0a\n2 <b\r\n0 1 \n2 <c\n", ["a", "<b", "<c"]],
  [
    "lines may open with digits",
    {},
    "404 not found\n2026-12-24 x\n5xx:1|c\n7\n7 \n1700000000 {}\n",
    ["404 not found", "2026-12-24 x", "5xx:1|c", "7", "7 ", "1700000000 {}"],
  ],
  ["after one count, any frame may be counted", {}, "2 <a3 b\nc5xx\n", ["<a", "b\nc", "5xx"]],
  ["a last line needs no end", {}, "a\nb", ["a", "b"]],
  ["a last line may be a number", {}, "a\n12", ["a", "12"]],
  ["a counted frame must be whole", {}, "5 <ab", ["error: frame 1 is cut short: it lacks 2 bytes"]],
  ["a count must be whole", {}, "2 <a12", ["<a", "error: frame 2 is cut short in its count"]],
  ["newline takes nothing for a count", { framing: "newline" }, "2 <a<b\n", ["2 <a<b"]],
  [
    "counted refuses a line, and goes on",
    { framing: "counted" },
    "1 a\nb\n1 c",
    ["a", "error: frame 2 does not open with a count", "c"],
  ],
  ["the limit leaves out the line's end", { maxSize: 3 }, "abcd\nabc\r\n3 <ab", [LONG, "abc", "<ab"]],
  ["a long line is refused once", { maxSize: 3 }, "abcdefghijkl\nb\n", [LONG, "b"]],
  ["a long last line is refused once", { maxSize: 3 }, "abcdefg", [LONG]],
  [
    "a long counted frame is passed over by its count",
    { maxSize: 3 },
    "6 <a\n<b\n2 <c",
    ["too-large: frame 1 has 6 bytes, and the limit is 3", "<c"],
  ],
])("%s, wherever the bytes are cut", (_, options, bytes, expected) => {
  expect(read(options, bytes, [1])).toEqual(expected);
  for (let at = 1; at <= Buffer.byteLength(bytes); at++)
    expect(read(options, bytes, [at, Infinity])).toEqual(expected);
});

const framing = fc.constantFrom("auto", "counted", "newline");
const awkward = fc.string({ unit: fc.constantFrom(..."0123  <{a\n\r\0é".split("")), size: "medium" });

test("any bytes give the same frames and refusals, however they are cut", () => {
  const options = fc.record({ framing, maxSize: fc.integer({ min: 1, max: 30 }) });
  fc.assert(
    fc.property(options, awkward, sizes, (chosen, bytes, by) => {
      expect(read(chosen, bytes, by)).toEqual(read(chosen, bytes));
    }),
    { ...SEEDED, numRuns: runs(1000) },
  );
});

const payloads = fc.array(awkward.filter((text) => text.trim() !== ""));

function written(options: SyslogFramesOptions, texts: string[]) {
  const { encode } = syslogFrames(options);
  const bytes = Buffer.concat(texts.map((text) => Buffer.from(encode(text))));
  expect(Buffer.concat(texts.map((text) => Buffer.from(encode(Buffer.from(text)))))).toEqual(bytes);
  return bytes;
}

test("counted frames come back the same", () => {
  fc.assert(
    fc.property(payloads, (texts) => {
      expect(read({ framing: "counted" }, written({ framing: "counted" }, texts))).toEqual(texts);
    }),
    SEEDED,
  );
});

test("by default, each payload comes back as one frame, and the same if it opens as syslog or JSON does", () => {
  fc.assert(
    fc.property(payloads, (texts) => {
      const expected = texts.map((text) => (/^[<{]/.test(text) ? text : expect.any(String)));
      expect(read({}, written({}, texts))).toEqual(expected);
    }),
    SEEDED,
  );
  expect(read({}, written({}, ["up\n<0>forged", "two"]))).toEqual(["up#012<0>forged", "two"]);
});

test("no payload forges a second line, even for a reader that expects counts", () => {
  fc.assert(
    fc.property(payloads, (texts) => {
      const each = texts.map((text) => written({ framing: "newline" }, [text]).toString());
      expect(read({}, `2 <a${each.join("")}`)).toEqual(["<a", ...each.map((line) => line.slice(0, -1))]);
    }),
    SEEDED,
  );
});

test("a line is changed only where it must be", () => {
  const { encode } = syslogFrames({ framing: "newline" });
  expect(["a\r\n\0b", "2 <a<b", "5xx:1|c"].map(encode)).toEqual([
    "a#015#012#000b\n",
    " 2 <a<b\n",
    "5xx:1|c\n",
  ]);
  expect(encode(Buffer.of(0xff, 0x0a))).toEqual(Buffer.from("\xff#012\n", "latin1"));
});

test.each(["counted", "newline"] as const)("a %s frame that no reader would pass on is not written", (as) => {
  const { encode } = syslogFrames({ framing: as, maxSize: 3 });
  for (const blank of ["", " \n", Buffer.alloc(0)]) expect(() => encode(blank)).toThrow("empty or blank");
  for (const large of ["éé", Buffer.from("abcd")]) expect(() => encode(large)).toThrow("3 bytes, got 4");
});

test.each([
  ["a line", syslogFrames({ maxSize: 100 }), "a"],
  ["a line of text", lines({ maxSize: 100 }), "a"],
  ["a counted frame", syslogFrames({ maxSize: 100 }), "100 <"],
  ["a frame", frames({ prefix: 1 }), "d"],
])("a decoder tells what it holds of %s", (_, codec, opening) => {
  const decoder = codec.decoder({ value() {}, refuse() {} });
  decoder.write(Buffer.from(opening + "x".repeat(50)));
  expect(decoder.held).toBeGreaterThanOrEqual(50);
  decoder.write(Buffer.from(`${"x".repeat(49)}\n`));
  expect(decoder.held).toBe(0);
});

test.each(["a", "999999 <"])("nothing is kept of an oversized frame that opens with %j", (opening) => {
  const decoder = syslogFrames({ maxSize: 100 }).decoder({ value() {}, refuse() {} });
  decoder.write(Buffer.from(opening));
  for (let i = 0; i < 10; i++) decoder.write(Buffer.alloc(60, "x"));
  expect(decoder.held).toBe(0);
});

test("bad options are refused by name", () => {
  expect(() => syslogFrames({ framing: "octet" as never })).toThrow(/syslogFrames framing must be .*octet/);
  expect(() => syslogFrames({ maxSize: 0 })).toThrow(/syslogFrames maxSize .*got 0/);
});
