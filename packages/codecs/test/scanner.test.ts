import { runs } from "@gopipes/test-support/runs";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  createEventKey,
  createScanner,
  type Format,
  formatEvent,
  FORMATS,
  type IngestEvent,
  isRejected,
  isScanned,
  type ScannedEvent,
} from "../src/index.js";
import { anyDatagram, decode, origin } from "./datagrams.js";

const packet = { address: { host: "192.0.2.9", port: 514 }, receivedAt: Date.parse(origin.receivedAt) };
const scanners = new Map(FORMATS.map((format) => [format, createScanner({ format, timezone: "UTC" })]));
const scan = (data: string | Uint8Array, format: Format = "auto", from = packet) =>
  scanners.get(format)!({ ...from, data: Buffer.from(data) });
const scanOne = (data: string, from = packet) => scan(data, "auto", from)[0] as ScannedEvent;

const output = Buffer.alloc(2 ** 20);
const view = new DataView(output.buffer);
const lineOf = (item: unknown) =>
  isScanned(item) ? output.toString("utf8", 7, item.writeTo(view, 7)) : formatEvent(item);

function expectSameLines(data: string | Uint8Array, format?: Format) {
  expect(scan(data, format).map(lineOf)).toEqual(decode(data, format).map(formatEvent));
}

test.each(FORMATS)(
  "for any bytes, the line that %s writes directly is that of the decoded event",
  (format) => {
    fc.assert(
      fc.property(anyDatagram, (data) => expectSameLines(data, format)),
      { seed: 14, numRuns: runs(format === "auto" ? 6000 : 1500) },
    );
  },
);

test("so is the line of any JSON value, however it is spaced", () => {
  fc.assert(
    fc.property(fc.jsonValue({ stringUnit: "binary" }), fc.nat(2), (value, indent) =>
      expectSameLines(JSON.stringify(value, undefined, indent), "json"),
    ),
    { seed: 15, numRuns: runs(1000) },
  );
});

test("so is the line of any number, however it is spelled", () => {
  const number = fc.stringMatching(/^-?(0|[1-9]\d{0,22})(\.0{0,8}\d{1,18})?([eE][+-]?\d{1,2})?$/);
  fc.assert(
    fc.property(number, (text) => {
      expectSameLines(`[${text}]`);
      expect(decode(`a:${text}|c`)).toMatchObject([{ values: [Number(text)] }]);
    }),
    {
      seed: 16,
      numRuns: runs(3000),
      examples: [["0.000001"], ["0.0000001"], ["-0"], ["-0.0"], ["8.000000000000001"]],
    },
  );
});

test("every character is escaped as formatEvent escapes it", () => {
  for (let first = 0; first < 0x11_000; first += 0x1000) {
    const codes = Array.from({ length: 0x1000 }, (_, index) => first + index);
    expectSameLines(`${String.fromCodePoint(...codes)}.`, "text");
  }
});

test("each byte is found at any place among plain ones", { tags: "large" }, () => {
  for (let code = 0; code < 0x100; code++)
    for (let place = 0; place < 9; place++)
      expectSameLines(`${"~ !#".repeat(3).slice(0, place)}${String.fromCharCode(code)}[]~ !#`, "text");
});

test.each([
  ["a repeated name", '{"a":1,"b":2,"a":3}'],
  ["names that are numbers", '{"b":1,"2":2,"1":3}'],
  ["many names", JSON.stringify(Object.fromEntries(Array.from({ length: 200 }, (_, n) => [`k${n}`, n])))],
  ["the deepest JSON", "[".repeat(128) + "]".repeat(128)],
  ["a long integer", `[${"9".repeat(1000)}]`],
  ["a repeated tag", "a:1|c|#x:1,y,x:2"],
  ["long decimals", `<13>1 2025-09-08T10:20:30.${"5".repeat(500)}Z - - - - - up`],
  ["control characters", "<13>" + "\x01".repeat(100)],
])("a line with %s is whole in any room that holds it, and harms nothing before it", (_, data) => {
  const line = Buffer.from(formatEvent(decode(data)[0]));
  const event = scanOne(data);
  for (let room = 0; room < line.length + 700; room += room < line.length - 8 ? 7 : 1) {
    const bytes = Buffer.alloc(room + 5, "!");
    expect(event.writeTo(new DataView(bytes.buffer, 2), 3)).toBe(3 + line.length);
    const kept = room < line.length ? Buffer.alloc(0) : line;
    expect(bytes.toString("latin1", 0, 5 + kept.length)).toBe(`!!!!!${kept.toString("latin1")}`);
  }
});

test("a usual line is written without making its event", () => {
  const usual = [
    '<29>1 2025-09-08T10:20:30.5+02:00 nas smbd 31 ID [a@1 x="1"] "Zoë"\tis up',
    "<29>Sep  8 10:20:30 nas smbd[31]: up",
    "<29>904: edge: *Sep  8 2025 10:20:30.1 CET: %FAN-5-OK: up",
    "wait,dc=ams:8:9.5|ms|@0.5|#a:b,c|T17",
    '{"a": [1, -2.50, "line\\nbreak", "Zo\\u00eb", null], "b": {"c": true}}',
  ];
  for (const data of usual) {
    const event = Object.assign(scanOne(data), { toJSON: () => expect.unreachable(data) });
    expect(lineOf(event)).toBe(formatEvent(decode(data)[0]));
  }
});

test.each(["fe80::1%eth0", 'ü"\n'])("the sender %j is written as in the event", (host) => {
  const event = scanOne("hi", { address: { host, port: 65_535 }, receivedAt: -0.5 });
  expect(event).toMatchObject({ receivedAt: "1969-12-31T23:59:59.999Z", source: event.toJSON().source });
  expect(lineOf(event)).toBe(formatEvent(event));
});

test("a scanned event gives the decoder's event, and a rejection is the decoder's own", () => {
  const data = "a:1|c\nb:x|c";
  const [event, rejection] = scan(data, "statsd");
  expect([isScanned(event), isRejected(event), isScanned(rejection)]).toEqual([true, false, false]);
  expect([(event as ScannedEvent).toJSON(), rejection]).toStrictEqual(decode(data, "statsd"));
});

test("two scanned events have one key exactly when their events have", () => {
  const keyOf = createEventKey();
  const alike = ['{"a":1}', '{"a": 1.0}', '{"a":0,"a":1}', "x".repeat(60_000), "x".repeat(60_001)];
  const places = [packet, { address: { host: "192.0.2.9", port: 1 }, receivedAt: 0 }];
  const events = [...fc.sample(anyDatagram, { seed: 7, numRuns: 1000 }), ...alike].flatMap((data) =>
    [...places, { ...packet, address: { host: "::1", port: 514 } }].flatMap((from) =>
      scan(data, "auto", from),
    ),
  ) as ScannedEvent[];
  const firstOfEach = (keys: string[]) => [...new Map(keys.map((key, index) => [key, index])).values()];
  expect(firstOfEach(events.map((event) => event.key))).toEqual(
    firstOfEach(events.map((event) => keyOf(event.toJSON() as IngestEvent))),
  );
});
