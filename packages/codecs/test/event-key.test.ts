import fc from "fast-check";
import { expect, test } from "vitest";
import { createEventKey, formatEvent, type IngestEvent, senderOf } from "../src/index.js";
import { anyDatagram, decode, origin } from "./datagrams.js";

const keyOf = createEventKey();
const text = (message: string, from = origin): IngestEvent => ({ ...from, format: "text", message });
const json = (data: string | number | bigint): IngestEvent => ({ ...origin, format: "json", data });

test.each([
  ["192.0.2.9:514", "192.0.2.9"],
  ["[2001:db8::1]:514", "2001:db8::1"],
  ["[fe80::1%eth0]:1", "fe80::1%eth0"],
])("the sender of %s is %s", (source, host) => expect(senderOf({ source })).toBe(host));

test.each([5, 60_000])("for %i characters, the host counts, and the port and the time do not", (length) => {
  const message = "x".repeat(length);
  const key = keyOf(text(message));
  expect(keyOf(text(message, { receivedAt: "2030-01-01T00:00:00.000Z", source: "192.0.2.9:1" }))).toBe(key);
  expect(keyOf(text(message, { ...origin, source: "192.0.2.10:514" }))).not.toBe(key);
  expect(key.length).toBeLessThanOrEqual(32);
});

test("events that are nearly alike have different keys", () => {
  const events: IngestEvent[] = [
    ...Array.from({ length: 100 }, (_, length) =>
      ["\0", "a", "\uffff", "\ud800"].map((last) => text("\uffff".repeat(length) + last)),
    ).flat(),
    ...[1, "1", 2n ** 60n, 2n ** 60n + 1n].map(json),
    { ...origin, format: "syslog", hostname: "ab", app: "c", message: "" },
    { ...origin, format: "syslog", hostname: "a", app: "bc", message: "" },
    { ...origin, format: "syslog", hostname: "a", procId: "bc", message: "" },
  ];
  expect(new Set(events.map(keyOf)).size).toBe(events.length);
});

test("there are as many keys as different events", { tags: "large" }, () => {
  const events = fc
    .sample(anyDatagram, { seed: 7, numRuns: 3000 })
    .flatMap((data) => decode(data) as IngestEvent[]);
  const keys = new Set(events.map(keyOf));
  expect(keys.size).toBe(new Set(events.map(formatEvent)).size);
  expect(keys.size).toBeLessThan(events.length);
});

test("the order of an event's fields does not count, and nor does one that is undefined", () => {
  expect(keyOf({ message: "hi", raw: undefined, format: "text", ...origin })).toBe(keyOf(text("hi")));
});
