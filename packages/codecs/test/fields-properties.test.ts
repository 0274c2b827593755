import { runs } from "@gopipes/test-support/runs";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  createDecoder,
  createScanner,
  formatEvent,
  parseFields,
  PARSERS,
  type ScannedEvent,
  type SyslogEvent,
} from "../src/index.js";
import { anyDatagram } from "./datagrams.js";

const HEADER = "<13>May 11 09:30:00 nas shop[31]: ";
const options = { timezone: "UTC", parse: PARSERS };
const [decode, scan] = [createDecoder(options), createScanner(options)];
const decodePlainly = createDecoder({ timezone: "UTC" });
const output = Buffer.alloc(2 ** 18);

const packetOf = (message: string | Uint8Array) => ({
  data: Buffer.concat([Buffer.from(HEADER), Buffer.from(message)]),
  address: { host: "192.0.2.9", port: 514 },
  receivedAt: Date.UTC(2026, 4, 11),
});
const lineOf = (event: ScannedEvent) =>
  output.toString("utf8", 0, event.writeTo(new DataView(output.buffer), 0));

/** Also checks that the rest of the event is as it is without `parse`, and that the direct line is the event's. */
function fieldsOf(message: string | Uint8Array) {
  const packet = packetOf(message);
  const [event] = decode(packet);
  const { fields, ...rest } = event as SyslogEvent;
  expect([rest]).toEqual(decodePlainly(packet));
  expect(lineOf(scan(packet)[0] as ScannedEvent)).toBe(formatEvent(event));
  return fields;
}

/** As entries, which are compared alike whatever their names. */
function grouped(pairs: string[][]) {
  const values = new Map<string, string[]>();
  for (const [name, value] of pairs) values.set(name!, [...(values.get(name!) ?? []), value!]);
  return new Map([...values].map(([name, all]) => [name, all.length === 1 ? all[0] : all]));
}
const entriesOf = (message: string) => new Map(Object.entries(fieldsOf(message) ?? {}));

// prettier-ignore
const PIECES = [
  ...Array.from(` \t\n\0=",;|\\'()[]{}:é🔥\u202e`),
  "a", "a=", " b=", " 1=", " é=", " name=", " __proto__=", " ; ", "msg='", "\\u00", "\\n", '"a":', "1.0",
];
const pieces = fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 16, size: "max" });
const text = fc.oneof(pieces, fc.string({ unit: "binary" }));
const name = fc.oneof(
  fc.stringMatching(/^[a-zé_][\w.-]{0,2}$/),
  fc.constantFrom("a", "7", "__proto__", "constructor"),
);

test("any bytes give the same event as without parse, but for its fields", () => {
  const opening = fc.constantFrom("", "a=", "@cee: ", '{"a":', "CEF:0|", "CEF:0|a|b|c|d|e|f|");
  const message = fc.oneof(
    { weight: 1, arbitrary: anyDatagram },
    { weight: 4, arbitrary: fc.tuple(opening, pieces).map((parts) => parts.join("")) },
  );
  fc.assert(
    fc.property(message, (data) => void fieldsOf(data)),
    { seed: 31, numRuns: runs(4000) },
  );
});

test("any JSON object comes back, however it is spaced", () => {
  const object = fc.dictionary(text, fc.jsonValue({ maxDepth: 2 }), { maxKeys: 4 });
  fc.assert(
    fc.property(object, fc.nat(2), fc.constantFrom("", " ", "@cee:"), (value, indent, before) => {
      const json = JSON.stringify(value, undefined, indent);
      expect(formatEvent(fieldsOf(`${before}${json} \0 `))).toBe(formatEvent(JSON.parse(json)));
    }),
    { seed: 32, numRuns: runs(500) },
  );
});

test("any pairs come back from logfmt", () => {
  const write = ([key, value]: string[]) =>
    `${key}=${/^[\w./:-]+$/.test(value!) ? value : JSON.stringify(value)}`;
  fc.assert(
    fc.property(
      // JSON has two escapes that logfmt lacks.
      fc.array(
        fc.tuple(
          name,
          text.filter((value) => !/[\b\f]/.test(value)),
        ),
        { minLength: 1 },
      ),
      fc.constantFrom(" ", "\t", ", ", " ; ", ","),
      (pairs, separator) => {
        expect(entriesOf(pairs.map(write).join(separator))).toEqual(grouped(pairs));
      },
    ),
    { seed: 33, numRuns: runs(1500) },
  );
});

test("any header and extension come back from CEF", () => {
  const NAMES = ["deviceVendor", "deviceProduct", "deviceVersion", "deviceEventClassId", "name", "severity"];
  const escaped = (value: string) =>
    value.replace(/[\\=]/g, "\\$&").replace(/\n/g, "\\n").replace(/\r/g, "\\r");
  fc.assert(
    fc.property(
      fc.array(text, { minLength: 6, maxLength: 6 }),
      fc.array(fc.tuple(name, text)),
      (header, some) => {
        // Blanks at the end of a message are not kept.
        const pairs = [...some, ["last", "1"]];
        const parts = header.map((value) => value.replace(/[\\|]/g, "\\$&"));
        const extension = pairs.map(([key, value]) => `${key}=${escaped(value!)}`).join(" ");
        expect(entriesOf(["CEF:0", ...parts, extension].join("|"))).toEqual(
          grouped([["cefVersion", "0"], ...NAMES.map((key, index) => [key, header[index]!]), ...pairs]),
        );
      },
    ),
    { seed: 34, numRuns: runs(1000) },
  );
});

test("a sentence with one pair among its words has no fields", () => {
  const word = fc.constantFrom<string>(
    "set",
    "failed:",
    "[3]",
    "(again)",
    "==",
    "=",
    "/a?b=1&c=2",
    "dGVzdA==",
    "it's",
  );
  fc.assert(
    fc.property(fc.array(word, { minLength: 1 }), fc.nat(), (words, place) => {
      words.splice(place % (words.length + 1), 0, "x=1");
      expect(parseFields(words.join(" "))).toBeUndefined();
    }),
    { seed: 35, numRuns: runs(500) },
  );
});

test.each([
  ["JSON", '@cee: {"a": [1.50, "\\u00e9"], "id": 9007199254740993}'],
  ["pairs", 'a=1 b="x \\"y\\"" c='],
  ["a hundred pairs", Array.from({ length: 100 }, (_, index) => `k${index}=v`).join(" ")],
  ["CEF", "CEF:0|a|b|c|d|e|f|name=a\\=b src=c"],
])("the line for %s is written without making its event", (_, message) => {
  const packet = packetOf(message);
  const event = Object.assign(scan(packet)[0] as ScannedEvent, { toJSON: () => expect.unreachable() });
  expect(lineOf(event)).toContain('"fields":{');
  expect(lineOf(event)).toBe(formatEvent(decode(packet)[0]));
});
