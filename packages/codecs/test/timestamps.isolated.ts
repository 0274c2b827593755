import { runs } from "@gopipes/test-support/runs";
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { createDecoder, parseSyslog } from "../src/index.js";

function timestampOf(stamp, timezone = "UTC", now = "2025-09-08T10:20:31Z") {
  const event = parseSyslog(`<13>${stamp} nas smbd: up`, { receivedAt: Date.parse(now), timezone });
  return event.format === "syslog" && event.hostname === "nas" ? event.timestamp : undefined;
}

afterEach(() => vi.unstubAllEnvs());

test.each([
  "Sep 08 10:20:30",
  "SEP 8 10:20:30",
  "September 8 10:20:30",
  "Sep  8 10:20:30 AM",
  "Sep  8 2025 10:20:30",
  "2025 Sep  8 10:20:30",
  "Mon Sep  8 10:20:30 2025",
  "Mon Sep  8 6:20:30 EDT 2025",
  "Sep  8 15:50:30 +0530",
  "Sep  8 13:20:30 GMT+3",
  "2025-09-08 10:20:30",
  "2025/9/8 10:20:30",
  "2025:09:08-10:20:30",
  "2025-09-08T11:20:30+0100",
  "2025-09-07T23:20:30-11:00",
])("reads the date %s", (stamp) => expect(timestampOf(stamp)).toBe("2025-09-08T10:20:30Z"));

test.each([
  ["decimals are kept", "Sep  8 10:20:30,500", "UTC", undefined, "2025-09-08T10:20:30.500Z"],
  ["a leap second is the next one", "2016-12-31T23:59:60Z", "UTC", undefined, "2017-01-01T00:00:00Z"],
  [
    "December is last year's in January",
    "Dec 30 08:00:00",
    "UTC",
    "2030-01-02T00:00:00Z",
    "2029-12-30T08:00:00Z",
  ],
  [
    "January is next year's in December",
    "Jan  2 08:00:00",
    "UTC",
    "2029-12-30T00:00:00Z",
    "2030-01-02T08:00:00Z",
  ],
  ["an old line is not put in the future", "Nov  1 08:00:00", "UTC", undefined, "2024-11-01T08:00:00Z"],
  ["29 February finds its year", "Feb 29 08:00:00", "UTC", undefined, "2024-02-29T08:00:00Z"],
  ["29 February, three years on", "Feb 29 08:00:00", "UTC", "2027-09-01T00:00:00Z", "2024-02-29T08:00:00Z"],
  ["29 February, across 2100", "Feb 29 08:00:00", "UTC", "2104-01-15T00:00:00Z", "2096-02-29T08:00:00Z"],
  ["winter time", "Jan 15 08:00:00", "America/New_York", undefined, "2025-01-15T13:00:00Z"],
  [
    "a repeated hour, first time",
    "Nov  2 01:30:00",
    "America/New_York",
    "2025-11-02T05:30:01Z",
    "2025-11-02T05:30:00Z",
  ],
  [
    "a repeated hour, second time",
    "Nov  2 01:30:00",
    "America/New_York",
    "2025-11-02T06:30:01Z",
    "2025-11-02T06:30:00Z",
  ],
  [
    "a skipped hour is a clock not yet put forward",
    "Mar  9 02:30:00",
    "America/New_York",
    undefined,
    "2025-03-09T07:30:00Z",
  ],
  ["a time before the year 0 is not one", "0000-01-01T00:00:00+01:00", "UTC", undefined, undefined],
])("%s", (_, stamp, zone, now, expected) => expect(timestampOf(stamp, zone, now)).toBe(expected));

test("the default zone is the machine's", () => {
  vi.stubEnv("TZ", "Asia/Kathmandu");
  const data = Buffer.from("Sep  8 16:05:30 nas smbd: up");
  const packet = { data, address: { host: "::1", port: 1 }, receivedAt: Date.parse("2025-09-09") };
  expect(createDecoder()(packet)).toMatchObject([{ timestamp: "2025-09-08T10:20:30Z" }]);
});

test("times with an offset agree with Date, in any year", () => {
  const time = fc.date({ min: new Date("0000-01-02"), max: new Date("9999-12-31"), noInvalidDate: true });
  const offset = fc.constantFrom("Z", "+00:00", "+05:45", "-09:30", "+14:00");
  fc.assert(
    fc.property(time, offset, (date, zone) => {
      const stamp = date.toISOString().slice(0, -1) + zone;
      expect(timestampOf(stamp)).toBe(new Date(stamp).toISOString());
    }),
    { seed: 1, numRuns: runs(3000) },
  );
});

test.each(["0000", "1900", "1969", "2000", "2100", "9999"])(
  "each day of the year %s is written as itself",
  (year) => {
    const first = Date.parse(`${year}-01-01T23:59:59Z`);
    const days = Array.from({ length: 366 }, (_, day) => new Date(first + day * 86_400_000).toISOString());
    const stamps = days.filter((stamp) => stamp.startsWith(year));
    expect(stamps.map((stamp) => timestampOf(stamp))).toEqual(stamps);
  },
);

test.each(["Europe/Dublin", "Australia/Lord_Howe", "America/St_Johns"])(
  "each hour of a year on a clock in %s gives its time back",
  (timeZone) => {
    const clock = new Intl.DateTimeFormat("sv-SE", { timeZone, dateStyle: "short", timeStyle: "medium" });
    const hours = Array.from({ length: 365 * 24 }, (_, hour) => new Date(Date.UTC(2025, 0, 1, hour)));
    const wrong = hours.filter((time) => {
      const iso = time.toISOString();
      return timestampOf(clock.format(time), timeZone, iso) !== iso.replace(".000", "");
    });
    expect(wrong).toEqual([]);
  },
);

test("bad options are named", () => {
  expect(() => parseSyslog("", { timezone: "Mars/Olympus" })).toThrow(/timezone must be.*'Mars\/Olympus'/);
  expect(() => parseSyslog("", { receivedAt: NaN })).toThrow(/receivedAt must be.*NaN/);
});

test("the zones' data, which takes 8 MB, is loaded only for a named timezone", async () => {
  const format = vi.spyOn(Intl, "DateTimeFormat");
  vi.resetModules();
  const codecs = await import("../src/index.js");
  codecs.parseSyslog("<13>date=2025-09-08 time=10:20:30 eventtime=1757326830");
  expect(format).not.toHaveBeenCalled();
  format.mockRestore();
});
