import { runs } from "@gopipes/test-support/runs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { encodeSyslog, formatEvent, parseSyslog, type SyslogEvent } from "../src/index.js";
import { DIALECT_TABLES } from "./datagrams.js";
import { receivedAt } from "./dialects/rows.js";

function read(datagram) {
  const {
    format,
    facility: _,
    severity: __,
    ...fields
  } = parseSyslog(datagram, { receivedAt, timezone: "UTC" }) as SyslogEvent;
  expect(format).toBe("syslog");
  return fields;
}

describe.each(DIALECT_TABLES)("%s", (_, rows) => {
  test.each(rows)("reads and relays %j", (datagram, fields) => {
    expect(read(datagram)).toEqual(fields);
    expect(read(encodeSyslog(fields))).toEqual(fields);
  });
});

test("a word put anywhere in a header is somewhere in the event", { tags: "large" }, () => {
  const datagrams = DIALECT_TABLES.flatMap(([, rows]) => rows.map(([datagram]) => datagram));
  const lost = datagrams.flatMap((datagram) =>
    ["Zq", " zq7 ", " ZQZ ", "zq: ", "zq/"]
      .flatMap((word) => Array.from(datagram, (_, at) => datagram.slice(0, at) + word + datagram.slice(at)))
      .filter((changed) => !/zq/i.test(formatEvent(parseSyslog(changed, { receivedAt, timezone: "UTC" })))),
  );
  expect(lost).toEqual([]);
});

test("a sentence after a priority has no host, and an app only from a leading name: or name[pid]:", () => {
  // prettier-ignore
  const word = fc.constantFrom(
    "Processing", "retrying", "job", "items", "failed", "record", "child", "payload", "From", "Message", "forwarded", "from",
    "re-read", "config.yaml", "I/O", "ann@example.net", "the", "42", "1", "0", "3.5s", "90%", "%", "-", "May", "WEST", "GET", "/cart",
    "WARNING", "Error", "info", "debug", "CRITICAL", "id=7", "time=12ms", "größe", "eth0", "Thread-1", "cmd", "sshd.", "read/write",
  );
  const dressed = fc
    .tuple(
      word,
      fc.constantFrom(
        "_",
        "_",
        "_",
        "_:",
        "_[3]",
        "_[3]:",
        "_[id]:",
        "_ [12]:",
        "[_]",
        "(_)",
        "_,",
        "_ :",
        "*_:",
      ),
    )
    .map(([text, dress]) => dress.replace("_", text));
  fc.assert(
    fc.property(fc.array(dressed, { minLength: 1, maxLength: 8 }), (words) => {
      const sentence = words.join(" ");
      const { app, procId, message, ...others } = read(`<12>${sentence}\0`);
      const tag = app === undefined ? "" : `${app}${procId === undefined ? "" : `[${Number(procId)}]`}: `;
      expect(others).toEqual({});
      expect((tag + message).trimEnd()).toBe(sentence);
      expect(app ?? "").not.toMatch(/^(warning|error|info|debug|critical)$/i);
    }),
    { seed: 1, numRuns: runs(10_000) },
  );
});

test.each(["5 <29>up", "7 <29>up", "6 <b>up!", "2 up"])("%j has no octet count, and is text", (message) =>
  expect(parseSyslog(message)).toEqual({ format: "text", message }),
);
