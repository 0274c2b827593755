import { runs } from "@gopipes/test-support/runs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { DecodeError, lines, numberedLines } from "../src/index.js";
import { decode, SAVED, SEEDED, sizes } from "./cuts.js";

const messages = (records: unknown[]) => records.map((r) => (r instanceof DecodeError ? r.message : r));
const line = fc.string({ unit: fc.constantFrom("a", " ", "é", "€", "😀", "\u0a0d", "\u0d0a", "\u2028") });

test("a character and a CRLF that arrive a byte at a time stay whole", () => {
  expect(decode(lines(), "€\r\nlast", [1])).toEqual(["€", "last"]);
});

test.each(Object.entries(SAVED))("text with %s gives the same lines, however it is cut", (_, save) => {
  fc.assert(
    fc.property(fc.array(line), sizes, (texts, by) => {
      const bytes = save(texts.map((text) => `${text}\n`).join(""));
      expect(decode(lines(), bytes, by)).toEqual(texts.filter((text) => /[^ ]/.test(text)));
    }),
    SEEDED,
  );
});

test("any bytes give the same lines and errors, however they are cut", () => {
  const bytes = fc.array(fc.constantFrom(0, 10, 10, 13, 97, 97, 0xc3, 0xa9, 0xd8, 0xef), { size: "medium" });
  const mark = fc.constantFrom([], [0xff, 0xfe], [0xfe, 0xff], [0xef, 0xbb, 0xbf], [0xef, 0xbb]);
  fc.assert(
    fc.property(mark, bytes, sizes, fc.integer({ min: 1, max: 40 }), (start, rest, by, maxSize) => {
      const codec = numberedLines({ maxSize, keepBlank: true });
      const all = Buffer.from([...start, ...rest]);
      expect(messages(decode(codec, all, by))).toEqual(messages(decode(codec, all, [1])));
    }),
    { ...SEEDED, numRuns: runs(500) },
  );
});

test("numbers count blank and bad lines", () => {
  expect(decode(numberedLines(), Buffer.from("a\r\n\r\ncaf\xe9\nb", "latin1"))).toMatchObject([
    { number: 1, text: "a" },
    { record: 3, reason: "error", message: expect.stringMatching(/^line 3 is not valid utf-8/) },
    { number: 4, text: "b" },
  ]);
});

test("keepBlank gives blank lines, and none for the last newline", () => {
  expect(decode(lines({ keepBlank: true }), "\na\r\n \n\n")).toEqual(["", "a", " ", ""]);
});

test.each([
  ["a torn character", Buffer.from("a\n€").subarray(0, -1)],
  ["half a code unit", Buffer.from("\ufeffa\nb", "utf16le").subarray(0, -1)],
  ["a lone surrogate", Buffer.from("\ufeffa\n\ud800", "utf16le")],
])("%s is an error with the line's number", (_, bytes) => {
  expect(decode(lines(), bytes)).toMatchObject(["a", { record: 2 }]);
});

test("UTF-16 with no mark is refused, unless it is named", () => {
  const bytes = Buffer.from("ab\ncd", "utf16le");
  expect(decode(lines(), bytes)).toMatchObject([{ record: 1 }, { record: 2 }]);
  expect(decode(lines({ encoding: "utf-16le" }), bytes)).toEqual(["ab", "cd"]);
});

test("a named encoding is used, unless the text has a mark", () => {
  const codec = lines({ encoding: "windows-1252" });
  expect(decode(codec, Buffer.of(0x80, 10, 0xe9, 10, 0x93))).toEqual(["€", "é", "“"]);
  expect(decode(codec, "\ufeff€")).toEqual(["€"]);
});

test("the limit is in bytes, without the line's end", () => {
  expect(messages(decode(lines({ maxSize: 3 }), "€\r\n€a\nabc"))).toEqual([
    "€",
    "line 2 is longer than the limit of 3 bytes",
    "abc",
  ]);
});

test("a line past the limit is refused before its end comes, and is not kept", () => {
  const records: unknown[] = [];
  const decoder = lines({ maxSize: 100_000 }).decoder({
    value: (text) => records.push(text),
    refuse: (error) => records.push(error),
  });
  const chunk = Buffer.alloc(100_001, "x");
  decoder.write(chunk);
  expect(records).toMatchObject([{ record: 1, reason: "too-large" }]);
  const before = process.memoryUsage().arrayBuffers;
  for (let i = 0; i < 200; i++) decoder.write(chunk);
  expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(2 ** 20);
  decoder.write(Buffer.from("\nnext\n"));
  expect(records.slice(1)).toEqual(["next"]);
});

test.each(["a\nb", "a\r", "\ud800", 5])("%j cannot be written as a line", (value) => {
  expect(() => lines().encode(value as string)).toThrow("A line must be a string with no line break");
});

test("bad options are refused by name", () => {
  expect(() => lines({ encoding: "klingon" })).toThrow(/lines encoding must be .* got "klingon"/);
  expect(() => lines({ maxSize: 0 })).toThrow("lines maxSize");
});
