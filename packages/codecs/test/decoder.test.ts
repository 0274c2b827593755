import { runs } from "@gopipes/test-support/runs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { createDecoder, formatEvent, FORMATS, isRejected } from "../src/index.js";
import { anyDatagram, decode, origin } from "./datagrams.js";

test("an event opens with its time, its sender and its format", () => {
  const decoder = createDecoder();
  const lines = [
    { host: "192.0.2.9", port: 514, receivedAt: 999.9 },
    { host: "192.0.2.9", port: 515, receivedAt: 1000 },
    { host: "fe80::1%eth0", port: 515, receivedAt: 86_400_020 },
  ].flatMap(({ receivedAt, ...address }) =>
    decoder({ data: Buffer.from("hi"), address, receivedAt }).map(formatEvent),
  );
  expect(lines).toEqual([
    '{"receivedAt":"1970-01-01T00:00:00.999Z","source":"192.0.2.9:514","format":"text","message":"hi"}',
    '{"receivedAt":"1970-01-01T00:00:01.000Z","source":"192.0.2.9:515","format":"text","message":"hi"}',
    '{"receivedAt":"1970-01-02T00:00:00.020Z","source":"[fe80::1%eth0]:515","format":"text","message":"hi"}',
  ]);
});

test("a view into a larger buffer gives only its own bytes", () => {
  expect(decode(new TextEncoder().encode("left middle right").subarray(5, 11))).toMatchObject([
    { message: "middle" },
  ]);
});

test.each([
  ["<13>jobs:1|c\njobs:2|c", ["syslog"]],
  ["jobs:1|c\njobs:2|c", ["statsd", "statsd"]],
  [' {\n "a": "b:1|c"\n}', ["json"]],
  ['{"a":1}\n[2]', ["json", "json"]],
  ['jobs:1|c\njobs:x|c\n{"a":1}\n{"a":', ["statsd", "text", "json", "text"]],
])("detects %j", (data, formats) => expect(decode(data).map((event) => event.format)).toEqual(formats));

test.each([
  "",
  "42",
  "true",
  "[warn] low fuel",
  "Error: no fuel\n\n  at tank (a.js:1)\n  {}",
  '{\n  "a":\n[1]',
  "[".repeat(200) + "]".repeat(200),
])("what fits no format is one text event (%#)", (message) =>
  expect(decode(message)).toStrictEqual([{ ...origin, format: "text", message }]),
);

test("the text format reads nothing into a datagram", () => {
  expect(decode("<13>a\nb:1|c\n", "text")).toStrictEqual([
    { ...origin, format: "text", message: "<13>a\nb:1|c" },
  ]);
});

test.each(["syslog", "statsd", "json"] as const)(
  "%s rejects what is not in it, and keeps the bytes",
  (format) => {
    const items = decode(Uint8Array.of(0x68, 0xe9), format);
    expect(items).toStrictEqual([
      { ...origin, format, rejected: expect.any(String), message: "hé", raw: "aOk=" },
    ]);
    expect([...items, ...decode("", format)].map(isRejected)).toEqual([true, true]);
  },
);

test.each([
  [
    '<13>1 - - - - - [__proto__ __proto__="a" toString="b"][constructor]',
    '"structuredData":{"__proto__":{"__proto__":"a","toString":"b"},"constructor":{}}',
  ],
  [
    "n:1|c|#__proto__:a,__proto__:b,toJSON|valueOf:c",
    '"tags":{"__proto__":["a","b"],"toJSON":""},"extensions":{"valueOf":"c"}',
  ],
  [
    '{"__proto__":{"polluted":1},"constructor":null}',
    '"data":{"__proto__":{"polluted":1},"constructor":null}',
  ],
])("names that mean something to JavaScript stay data in %s", (data, json) => {
  expect(formatEvent(decode(data)[0])).toContain(json);
  expect(Object.keys(Object.prototype)).toEqual([]);
});

test("bad options are named", () => {
  expect(() => decode("", JSON.parse('"xml"'))).toThrow(
    "format must be one of auto, syslog, statsd, json, text, gelf, got 'xml'",
  );
  expect(() => createDecoder({ timezone: "" })).toThrow(/timezone must be an IANA name/);
});

test.each(FORMATS)("%s gives something that can be written for any bytes", (format) => {
  fc.assert(
    fc.property(anyDatagram, (data) => {
      const items = decode(data, format);
      expect(items.length).toBeGreaterThan(0);
      for (const item of items) expect(JSON.parse(formatEvent(item))).toMatchObject(origin);
      if (format === "auto" || format === "text") expect(items.filter(isRejected)).toEqual([]);
    }),
    { seed: 3, numRuns: runs(1500) },
  );
});

test("every line among StatsD and JSON lines gives its event, in order", () => {
  const line = fc.constantFrom("ok:1|c", "ok:|c", "ok words", '{"ok":1}', '{"ok":');
  fc.assert(
    fc.property(fc.array(line), (lines) => {
      const read = decode(["ok:1|c", ...lines].join("\n")).slice(1);
      expect(read.map((event) => (event.format === "text" ? event.message : event.format))).toEqual(
        lines.map((text) => ({ "ok:1|c": "statsd", '{"ok":1}': "json" })[text] ?? text),
      );
    }),
    { seed: 4 },
  );
});

test("output stays in proportion to a datagram that repeats a long name or bad bytes", () => {
  for (const text of [`${"n".repeat(30_000)}${":1|c".repeat(8000)}`, "\xff:1|c\n".repeat(10_000)]) {
    const output = decode(Buffer.from(text, "latin1")).map(formatEvent).join("\n");
    expect(output.length / text.length).toBeLessThan(30);
  }
});
