import { runs } from "@gopipes/test-support/runs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  batchStatsd,
  encodeStatsd,
  encodeSyslog,
  isRejected,
  parseStatsd,
  parseSyslog,
} from "../src/index.js";
import { anyDatagram } from "./datagrams.js";

const textOf = (chars: string[], minLength = 1) =>
  fc.string({ unit: fc.constantFrom(...chars), minLength, maxLength: 6 });
const word = fc.oneof(
  textOf(["a", "Z", "7", ".", "é", "😀"]),
  fc.constantFrom("__proto__", "constructor", "T"),
);
const awkward = textOf([...'an m#c -:|,@="\\[]\n\r\0'.split(""), "é", "\ufeff"], 0);
const paramsOf = (name, value, minKeys) =>
  fc.dictionary(name, fc.oneof(value, fc.array(value, { minLength: 2, maxLength: 3 })), {
    minKeys,
    maxKeys: 3,
    noNullPrototype: true,
  });

function syslogEvents(text) {
  return fc.record(
    {
      format: fc.constant("syslog"),
      facility: fc.constantFrom("kern", "authpriv", "local7"),
      severity: fc.constantFrom("emerg", "warning", "debug"),
      timestamp: fc
        .date({ min: new Date(0), max: new Date("9999"), noInvalidDate: true })
        .map((date) => date.toISOString()),
      hostname: text,
      app: text,
      procId: text,
      msgId: text,
      structuredData: fc.dictionary(text, paramsOf(text, awkward, 0), {
        minKeys: 1,
        maxKeys: 3,
        noNullPrototype: true,
      }),
      message: awkward.filter((message) => !["\n", "\r", "\0"].includes(message.slice(-1))),
    },
    { requiredKeys: ["format", "facility", "severity", "message"], noNullPrototype: true },
  );
}

function statsdEvents(text) {
  const shared = {
    format: fc.constant("statsd"),
    name: text,
    tags: paramsOf(text, fc.oneof(text, fc.constant("")), 1),
    extensions: paramsOf(text, text, 1),
  };
  const kind = (types: string[], required, optional = {}) =>
    fc.record<Record<string, unknown>>(
      { ...shared, type: fc.constantFrom(...types), ...required, ...optional },
      { requiredKeys: ["format", "name", "type", ...Object.keys(required)], noNullPrototype: true },
    );
  const numbers = (min?: number) =>
    fc.array(fc.double({ min, noNaN: true, noDefaultInfinity: true }), { minLength: 1, maxLength: 3 });
  const sampleRate = fc.double({ min: 0, minExcluded: true, max: 1, noNaN: true });
  return fc.oneof(
    kind(["counter", "timer", "histogram", "distribution"], { values: numbers() }, { sampleRate }),
    kind(["gauge"], { values: numbers(0) }),
    kind(["gauge"], { values: numbers(), delta: fc.constant(true) }),
    kind(["set"], { values: fc.tuple(text) }, { sampleRate }),
    kind(["event"], { message: text }),
    kind(["check"], { status: fc.nat(3) }, { message: text }),
  );
}

describe.each([
  ["syslog", syslogEvents, (event) => [parseSyslog(Buffer.from(encodeSyslog(event)))]],
  ["StatsD", statsdEvents, (event) => parseStatsd(Buffer.from(encodeStatsd(event)))],
])("%s", (_, events: (text) => fc.Arbitrary<unknown>, roundTrip) => {
  test("encoding and then parsing gives the event back", () => {
    fc.assert(
      fc.property(events(word), (event) => {
        expect(roundTrip(event)).toEqual([event]);
      }),
      { seed: 6, numRuns: runs(1000) },
    );
  });

  test("a field with the protocol's own punctuation comes back or is refused, and is never changed", () => {
    fc.assert(
      fc.property(
        events(fc.oneof({ weight: 5, arbitrary: word }, { weight: 1, arbitrary: awkward })),
        (event) => {
          let back;
          try {
            back = roundTrip(event);
          } catch (error) {
            expect(String(error)).toMatch(/^RangeError: .* must be .*, got /);
            return;
          }
          expect(back).toEqual([event]);
        },
      ),
      { seed: 7, numRuns: runs(3000) },
    );
  });
});

test("a relay passes on the printable syslog and StatsD that it parsed", () => {
  const printable = anyDatagram.map((data) =>
    Buffer.from(data)
      .toString("latin1")
      .replace(/[^ -~\n]/g, ""),
  );
  fc.assert(
    fc.property(printable, (text) => {
      const event = parseSyslog(text.replaceAll("\n", ""));
      if (event.format === "syslog" && event.facility && ![event.app, event.procId].includes("-")) {
        expect(parseSyslog(encodeSyslog(event))).toEqual(event);
      }
      for (const item of parseStatsd(text)) {
        if (!isRejected(item)) expect(parseStatsd(encodeStatsd(item))).toEqual([item]);
      }
    }),
    { seed: 8, numRuns: runs(3000) },
  );
});

test("syslog is written as RFC 5424, with user.notice for a missing priority", () => {
  expect(encodeSyslog({ app: "ups", structuredData: { a: { b: ['"]', "\\"] } }, message: "low" })).toBe(
    '<13>1 - - ups - - [a b="\\"\\]" b="\\\\"] low',
  );
  expect(() => encodeSyslog({ timestamp: "2025-02-30T00:00:00Z", message: "" })).toThrow(/timestamp must be/);
  expect(() => encodeSyslog({ hostname: "my nas", message: "" })).toThrow(
    `hostname must be one word other than "-", got 'my nas'`,
  );
});

test("an app with spaces is written as one word, and comes back", () => {
  const line = encodeSyslog({ app: "Mail Sync_2", message: "up" });
  expect(line).toBe('<13>1 - - Mail_Sync_2 - - [spacedApp name="Mail Sync_2"] up');
  expect(parseSyslog(line)).toEqual({
    format: "syslog",
    facility: "user",
    severity: "notice",
    app: "Mail Sync_2",
    message: "up",
  });
  expect(parseSyslog(line.replace("Mail_", "Post_"))).toMatchObject({
    app: "Post_Sync_2",
    structuredData: { spacedApp: { name: "Mail Sync_2" } },
  });
});

test("a gauge is set below zero by way of zero", () => {
  expect(encodeStatsd({ name: "heat", type: "gauge", values: [-4], tags: { out: "" } })).toBe(
    "heat:0|g|#out\nheat:-4|g|#out",
  );
});

test("numbers that StatsD cannot carry are refused", () => {
  expect(() => encodeStatsd({ name: "n", type: "timer", values: [NaN] })).toThrow(/values must be/);
  expect(() => encodeStatsd({ name: "n", type: "timer", values: [1], sampleRate: 0 })).toThrow(
    /sampleRate must be/,
  );
});

test("batches of multi-byte lines are full, in order, and never over the size in bytes", () => {
  fc.assert(
    fc.property(
      fc.array(textOf(["a", "é", "€", "😀"]), { maxLength: 60 }),
      fc.integer({ min: 24, max: 80 }),
      (lines, size) => {
        const batches = batchStatsd(lines, size);
        expect(batches.flatMap((batch) => batch.split("\n"))).toEqual(lines);
        batches.forEach((batch, index) => {
          expect(Buffer.byteLength(batch)).toBeLessThanOrEqual(size);
          const next = batches[index + 1]?.split("\n")[0];
          if (next !== undefined) expect(Buffer.byteLength(`${batch}\n${next}`)).toBeGreaterThan(size);
        });
      },
    ),
    { seed: 9, numRuns: runs(300) },
  );
});

test("a line that fits no batch is an error, and the default size is 1,432 bytes", () => {
  expect(batchStatsd(["é".repeat(716)])).toHaveLength(1);
  expect(() => batchStatsd(["é".repeat(717)])).toThrow(
    /a line of 1434 bytes must be at most maxBytes \(1432\)/,
  );
  expect(() => batchStatsd([], 0)).toThrow("maxBytes must be an integer of 1 or more, got 0");
});
