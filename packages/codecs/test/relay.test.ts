import { runs } from "@gopipes/test-support/runs";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  formatEvent,
  isRejected,
  type JsonEvent,
  parseStatsd,
  relayStatsd,
  relaySyslog,
  type SyslogEvent,
} from "../src/index.js";
import { anyDatagram, decode, origin } from "./datagrams.js";

const RUNS = { seed: 16, numRuns: runs(1500) };
const HEAD = `<13>1 ${origin.receivedAt} 192.0.2.9 - - -`;

const relayed = (datagram: string | Uint8Array, format?: "gelf") => relaySyslog(decode(datagram, format)[0]);

/** Puts pieces of a grammar together at random, which finds more than edits of a good line do. */
const piecesOf = (...pieces: string[]) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 10 }).map((chosen) => chosen.join(""));

const statsdLine = fc
  .tuple(
    piecesOf(
      "a",
      "b",
      "x=1",
      "y=2",
      ";z=",
      ",",
      ";",
      "#",
      "[",
      "]",
      ":",
      "=",
      " ",
      "80",
      "_e{",
      "\ufeff",
      "\r",
    ),
    fc.constantFrom(":1|c", ":-1|g", ":2:3|ms", ":u|s", ":u:v|s"),
    piecesOf("|#", "|", "x:", ",", ";", "#", "a", "|@0.5", "\0"),
  )
  .map((parts) => Buffer.from(parts.join("")));

test("whatever a decoder gives is one syslog message, from which a decoder reads the same", () => {
  fc.assert(
    fc.property(anyDatagram, (datagram) => {
      for (const { raw: _, ...event } of decode(datagram)) {
        const [{ raw: __, ...read }, ...more] = decode(relaySyslog({ ...event, raw: _ })) as unknown as [
          SyslogEvent,
        ];
        const { receivedAt, source, ...content } = event;
        const filled = { facility: "user", severity: "notice", timestamp: receivedAt, hostname: "192.0.2.9" };
        const json = formatEvent(event.format === "json" ? (event as JsonEvent).data : content);
        const own = event.format === "syslog" || event.format === "text" ? content : { message: json };
        expect([read, ...more]).toEqual([{ receivedAt, source, ...filled, ...own, format: "syslog" }]);
      }
    }),
    RUNS,
  );
});

test("every StatsD event that a decoder gives is one line, from which a decoder reads the same", () => {
  fc.assert(
    fc.property(fc.oneof(anyDatagram, statsdLine), (datagram) => {
      for (const event of parseStatsd(datagram)) {
        if (isRejected(event)) continue;
        const line = relayStatsd(event);
        // oxlint-disable-next-line no-control-regex
        expect(line).not.toMatch(/[\0\r\n]/);
        const read = parseStatsd(line);
        if (/\\r|\\u0000/.test(JSON.stringify(event))) expect(read).toMatchObject([{ type: event.type }]);
        else expect(read).toEqual([{ ...event, raw: undefined }]);
      }
    }),
    RUNS,
  );
});

test.each([
  ["jobs;dc=ams,fra;env=dev:3|c", "jobs;dc=ams,fra;env=dev:3|c"],
  ["jobs;dc=ams,fra:3|c|#note:a;b", "jobs;dc=ams,fra:3|c|#note:a;b"],
  ["jobs;dc=ams:3|c", "jobs:3|c|#dc:ams"],
  ["jo\rbs:3|c|#dc:a\0s", "jo_bs:3|c|#dc:a_s"],
])("the StatsD line %j is relayed as %j", (sent, line) => {
  expect(relayStatsd(parseStatsd(sent)[0] as never)).toBe(line);
});

test("a program's text forges no StatsD line, and a value that is no number is refused", () => {
  const event = { format: "statsd", name: "a:1|c\nb", type: "gauge", tags: { "k:": "v|c\n" } } as const;
  expect(relayStatsd({ ...event, values: [1] })).toBe("a_1_c_b:1|g|#k_:v_c_");
  expect(() => relayStatsd({ ...event, values: [NaN] })).toThrow("values must be");
});

test("a header's word with a space or a control character goes as one word, and comes back whole", () => {
  const event = { hostname: "my nas", app: "Mail Sync", procId: "-", msgId: "a\nb", message: "up" };
  const line = relaySyslog(event);
  expect(line).toMatch(/^<13>1 - my_nas Mail_Sync _ a_b \[exactHeader hostname="my nas" /);
  expect(decode(line)).toEqual([
    { ...origin, format: "syslog", facility: "user", severity: "notice", ...event },
  ]);
});

test("an exactHeader that does not match its header is only structured data", () => {
  expect(decode('<13>1 - nas - - - [exactHeader hostname="the gate"] up')).toMatchObject([
    { hostname: "nas", structuredData: { exactHeader: { hostname: "the gate" } } },
  ]);
});

test.each(['[toJSON a="b"][c d="e"]', '[a toJSON="b"]'])("%s is structured data like any other", (data) => {
  expect(relayed(`${HEAD} ${data} up`)).toBe(`${HEAD} ${data} up`);
});

test("a message that was not UTF-8 goes on in its own bytes, unless it has been changed", () => {
  const [event] = decode(Buffer.from("<13>\x93\xfa\x96{ caf\xe9 ok", "latin1"));
  expect(Buffer.from(relaySyslog(event)).toString("latin1")).toBe(`${HEAD} - \x93\xfa\x96{ caf\xe9 ok`);
  expect(relaySyslog({ ...event, message: "café hidden" })).toBe(`${HEAD} - café hidden`);
});

test("any text in GELF's host, message and fields comes back from its syslog message", () => {
  const text = fc.string({ unit: fc.constantFrom(...'a é-"]\\=\n\0\ufeff'.split("")), minLength: 1 });
  fc.assert(
    fc.property(text, text, text, text, (host, message, name, value) => {
      const gelf = { host, short_message: `${message}.`, [`_${name}`]: value };
      const [read, ...more] = decode(relayed(JSON.stringify(gelf), "gelf")) as unknown as [SyslogEvent];
      expect([read, ...more]).toMatchObject([{ hostname: host, message: `${message}.` }]);
      expect(Object.values(read.structuredData!.fields!)).toEqual([value]);
    }),
    { ...RUNS, numRuns: runs(500) },
  );
});

test("GELF keeps its host, severity, time, message and fields", () => {
  const gelf = {
    host: "web",
    level: 3,
    timestamp: 1e9,
    short_message: "no",
    full_message: "no]",
    file: "a.c",
  };
  expect(relayed(JSON.stringify({ ...gelf, "_user id": 7, _tags: ["a"] }), "gelf")).toBe(
    String.raw`<11>1 2001-09-09T01:46:40Z web - - - [fields user_id="7" tags="[\"a\"\]"][extra file="a.c"][event fullMessage="no\]"] no`,
  );
});

test.each([
  ["up", "<13>1 - - - - - - up"],
  [[1, 2n], "<13>1 - - - - - - [1,2]"],
  [null, "<13>1 - - - - - - null"],
  [{ source: "till", total: 3 }, '<13>1 - - - - - - {"source":"till","total":3}'],
  [{ source: "till", message: "up" }, '<13>1 - - - - - [event source="till"] up'],
  [{ ...origin, message: "up", severity: "bad", zone: 1 }, `${HEAD} [event severity="bad" zone="1"] up`],
  [{ ...origin, format: "json", data: 1, zone: 2 }, `${HEAD} - {"format":"json","data":1,"zone":2}`],
  [
    { format: "metric", timestamp: origin.receivedAt, name: "jobs", value: 3 },
    `<13>1 ${origin.receivedAt} - - - - - {"format":"metric","timestamp":"${origin.receivedAt}","name":"jobs","value":3}`,
  ],
])("a program's value %o is a message", (value, line) => {
  expect(relaySyslog(value)).toBe(line);
});

test("what JSON cannot hold is refused", () => {
  expect(() => relaySyslog(undefined)).toThrow(TypeError);
});
