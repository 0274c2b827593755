import { Time } from "../../scan/scan.js";
import { DAY, isWritable, startOfDay } from "../../time/calendar.js";
import { readClock } from "../clock.js";
import { HOST, pattern } from "../patterns.js";
import { readSpacedZone } from "../spaced-zone.js";
import { type Reception, toUtc } from "../timestamp.js";
import type { Dialect, Rule } from "./dialect.js";

const DATE = /(?:(\d{4})\/(\d\d)\/(\d\d)|(\d\d)\/(\d\d)\/(\d{4})):/y;
const ENGINE = String.raw`(?:\d{1,3}-)?PPE-\d{1,3}`;
const AFTER_TIME = pattern`(?: (?!${ENGINE})([A-Z]{3,5})(?= [^ ]{1,255} ${ENGINE}))? {1,4}(?:(?!${ENGINE})(${HOST}) )?(?:(${ENGINE}) )?: `;

/** The two readings of a date are at least 27 days apart, so at most one is this near to the reception. */
const NEAR = 7 * DAY;

/** If the date cannot be settled, the host is still read, and the whole header stays in the message. */
const wholeHeader: Rule = (cursor, header, reception) => {
  const start = cursor.at;
  const date = cursor.match(DATE);
  const clock = date ? readClock(cursor, cursor.at) : -1;
  if (date === undefined || clock < 0) return false;
  const utc = toUtc(cursor, dayOf(date, reception) + clock, readSpacedZone(cursor), reception);
  const rest = cursor.match(AFTER_TIME);
  if (rest === undefined) return false;

  const [, zone, hostname, node] = rest;
  header.hostname = hostname;
  if (!isWritable(utc)) cursor.moveTo(start);
  else {
    header.timestamp = new Time(utc, undefined);
    if (zone !== undefined) header.keep("zone", zone);
    if (node !== undefined) header.keep("node", node);
  }
  return true;
};

/** `05/21/2026:09:30:00 GMT adc1 0-PPE-0 : `. A setting puts the month, the day or the year first. */
export const netScaler: Dialect = [/(?=\d{2,4}\/)/y, wholeHeader];

/** The first second of the date, or NaN. */
function dayOf(date: RegExpExecArray, { receivedAt }: Reception): number {
  const [first, second, third] = date.filter(Boolean).slice(1).map(Number) as [number, number, number];
  if (date[1] !== undefined) return startOfDay(first, second, third);
  const days = [...new Set([startOfDay(third, first, second), startOfDay(third, second, first)])];
  const valid = days.filter(isWritable);
  return (
    (valid.length === 1 ? valid[0] : valid.find((day) => Math.abs(day - receivedAt / 1000) <= NEAR)) ?? NaN
  );
}
