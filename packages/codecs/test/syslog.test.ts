import { describe, expect, test } from "vitest";
import { parseSyslog } from "../src/index.js";

const options = { receivedAt: Date.parse("2025-09-08T10:20:31Z"), timezone: "UTC" };
const timestamp = "2025-09-08T10:20:30Z";

/** Compares as JSON, so that the order of the fields counts too. */
function expectFields(afterPriority, fields) {
  expect(JSON.stringify(parseSyslog(`<29>${afterPriority}`, options))).toBe(
    JSON.stringify({ format: "syslog", facility: "daemon", severity: "notice", ...fields }),
  );
}

describe("RFC 5424", () => {
  test("gives every field, in order", () => {
    expectFields('1 2025-09-08T05:50:30.2500-04:30 db-2 pg 77 SLOW [q@1 sql="\\"x\\" \\\\ \\] \\n"] 4 s', {
      timestamp: "2025-09-08T10:20:30.2500Z",
      hostname: "db-2",
      app: "pg",
      procId: "77",
      msgId: "SLOW",
      structuredData: { "q@1": { sql: '"x" \\ ] \\n' } },
      message: "4 s",
    });
  });

  test.each([
    ["nil fields are left out", "1 - - - - - -", { message: "" }],
    ["a byte-order mark is not part of the message", "1 - - - - - - \ufeffπ", { message: "π" }],
    ["terminators go, and other blanks stay", "1 - - - - - -  a\nb \r\n\0", { message: " a\nb " }],
    [
      "repeated names and elements keep every value",
      '1 - - - - - [a x="1" x="2"][b][a x="3"] m',
      { structuredData: { a: { x: ["1", "2", "3"] }, b: {} }, message: "m" },
    ],
    [
      "malformed structured data stays in the message",
      '1 - n - - - [a x="1"][b y=2] m',
      { hostname: "n", message: '[a x="1"][b y=2] m' },
    ],
    [
      "the structured data may be missing",
      `1 ${timestamp} n app web.1 - up`,
      { timestamp, hostname: "n", app: "app", procId: "web.1", message: "up" },
    ],
    [
      "words are not taken for fields",
      `1 ${timestamp} n the fan has stopped`,
      { timestamp, hostname: "n", message: "the fan has stopped" },
    ],
    [
      "an old header may follow the time",
      `1 ${timestamp} n ntpd[4]: step`,
      { timestamp, hostname: "n", app: "ntpd", procId: "4", message: "step" },
    ],
    [
      "a message may open with a 1",
      "1 of 4 fans has stopped - check it",
      { message: "1 of 4 fans has stopped - check it" },
    ],
    [
      "an impossible date stays in the message",
      "1 2025-02-29T00:00:00Z n a - - - m",
      { message: "1 2025-02-29T00:00:00Z n a - - - m" },
    ],
  ])("%s", (_, text, fields) => expectFields(text, fields));
});

describe("RFC 3164", () => {
  test.each([
    ["nas smbd[31]: up", { hostname: "nas", app: "smbd", procId: "31", message: "up" }],
    ["smbd[31]: up", { app: "smbd", procId: "31", message: "up" }],
    ["smbd: up", { app: "smbd", message: "up" }],
    ["nas postfix/smtpd[9]:up", { hostname: "nas", app: "postfix/smtpd", procId: "9", message: "up" }],
    ["nas login(pam)[9] up", { hostname: "nas", app: "login(pam)", procId: "9", message: "up" }],
    ["nas kernel:   indented \r\n", { hostname: "nas", app: "kernel", message: "  indented" }],
    ["2001:db8::7 smbd: up", { hostname: "2001:db8::7", app: "smbd", message: "up" }],
    ["nas last message repeated 2 times", { hostname: "nas", message: "last message repeated 2 times" }],
    ["nas CEF:0|Acme|Wall|1", { hostname: "nas", message: "CEF:0|Acme|Wall|1" }],
    ["nas https://example.net is down", { hostname: "nas", message: "https://example.net is down" }],
    ["nas kernel:[4.25] up", { hostname: "nas", app: "kernel", message: "[4.25] up" }],
    ['nas shop:{"id":7}', { hostname: "nas", app: "shop", message: '{"id":7}' }],
    ["nas shop:échec", { hostname: "nas", app: "shop", message: "échec" }],
    ["nas httpd:404", { hostname: "nas", app: "httpd", message: "404" }],
    ["nas fe80::1 is down", { hostname: "nas", message: "fe80::1 is down" }],
    ["nas share:\\docs is full", { hostname: "nas", message: "share:\\docs is full" }],
    ["2001:db8:7:: smbd: up", { hostname: "2001:db8:7::", app: "smbd", message: "up" }],
    ["up", { message: "up" }],
  ])("after the time, reads %j", (text, fields) =>
    expectFields(`Sep  8 10:20:30 ${text}`, { timestamp, ...fields }),
  );

  test("needs no priority", () => {
    expect(parseSyslog("Sep  8 10:20:30 nas smbd: up", options)).toStrictEqual({
      format: "syslog",
      timestamp,
      hostname: "nas",
      app: "smbd",
      message: "up",
    });
  });
});

describe("what is not syslog", () => {
  test.each([
    "",
    "fan stopped",
    "<192>too high",
    "<b>bold</b>",
    "2025-09-08T10:20:30Z ERROR db: gone",
    "2025-09-08 10:20:30 server has started",
  ])("%j is text", (message) =>
    expect(parseSyslog(message, options)).toStrictEqual({ format: "text", message }),
  );

  test("bytes that are not UTF-8 are read as Windows-1252 and kept", () => {
    const bytes = Uint8Array.of(0x93, 0x80, 0x35, 0x94, 0x20, 0xfc, 0x9f, 0x0a);
    expect(parseSyslog(bytes)).toStrictEqual({
      format: "text",
      message: "“€5” üŸ",
      raw: Buffer.from(bytes).toString("base64"),
    });
  });

  test("a replacement character that was sent is UTF-8", () => {
    expect(parseSyslog(Buffer.from("a\ufffd"))).toStrictEqual({ format: "text", message: "a\ufffd" });
  });
});
