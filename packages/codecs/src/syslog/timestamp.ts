// Each reader takes a time stamp at the cursor and gives it as ISO 8601 in UTC, or leaves the cursor alone.
import { type Cursor, isDigit, NONE } from "../cursor.js";
import { DAY, IsoWriter, isWritable, startOfDay } from "../time/calendar.js";
import type { Zone } from "../time/zone.js";
import { LastMinute } from "./last-minute.js";

/** What supplies the year and the zone that a sender left out. */
export interface Reception {
  /** Milliseconds since 1970. */
  receivedAt: number;
  zone: Zone;
}

const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");
const MONTH_NUMBERS = new Map(MONTHS.map((name, index) => [name, index + 1]));
const WEEKDAY = /(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun) /y;
const YEAR_AFTER_CLOCK = / (19[7-9]\d|20\d\d)(?=:?(?: |$))/y;
const ZONE_NAME = / ([A-Z]{3,4})(?![^ :+-])/y;
const SPACE_BEFORE_OFFSET = / (?=[+-]\d\d:?\d\d(?![^ :]))/y;

// Hours east of UTC. Names with several meanings (CST, IST, BST) are left out.
// prettier-ignore
const ZONE_HOURS = new Map(Object.entries({
  UTC: 0, GMT: 0, WET: 0, WEST: 1, CET: 1, CEST: 2, EET: 2, EEST: 3, MSK: 3, SAST: 2,
  EST: -5, EDT: -4, MST: -7, MDT: -6, PST: -8, PDT: -7, AKST: -9, AKDT: -8, HST: -10,
  HKT: 8, SGT: 8, JST: 9, KST: 9, AWST: 8, ACST: 9.5, AEST: 10, AEDT: 11, NZST: 12, NZDT: 13,
}));

// A date with no year is the latest one that is not further ahead than this. Old lines are replayed far
// more often than clocks run months fast.
const MAX_AHEAD = 31 * DAY;
const MEAN_YEAR = 365.2425 * DAY;

const iso = new IsoWriter();
const lastMinute = new LastMinute();

/** `2026-04-03T07:08:09.120+02:00`, also with slashes, a space for the `T`, or no zone. */
export function readNumericStamp(cursor: Cursor, reception: Reception): string | undefined {
  const start = cursor.at;
  if (!isDigit(cursor.peek())) return undefined;
  const repeated = lastMinute.read(cursor);
  if (repeated !== undefined) return repeated;

  const year = cursor.digits(4);
  const month = takeDateSeparator(cursor) ? cursor.digits(1, 2) : NONE;
  const day = takeDateSeparator(cursor) ? cursor.digits(1, 2) : NONE;
  const standard = cursor.take("T") || cursor.take("t");
  if (!standard && !cursor.take(" ") && !cursor.take("-")) return cursor.rewind(start);
  const wall = startOfDay(year, month, day) + readClock(cursor);
  const fraction = readFraction(cursor);
  const offset = readOffset(cursor) ?? (standard ? undefined : readSpacedZone(cursor));
  const utc = write(cursor, toUtc(wall, offset, reception), fraction);
  if (utc === undefined) return cursor.rewind(start);
  lastMinute.missed(cursor.since(start), utc);
  return utc;
}

/** `Apr  3 07:08:09`, also with a weekday, decimals, a zone, and a year in any of its three places. */
export function readNamedStamp(cursor: Cursor, reception: Reception): string | undefined {
  const start = cursor.at;
  let year = readYear(cursor);
  let month = readMonth(cursor);
  if (month === undefined && cursor.skip(WEEKDAY)) month = readMonth(cursor);
  if (month === undefined) return cursor.rewind(start);
  const day = cursor.digits(1, 2);
  if (!cursor.take(" ")) return cursor.rewind(start);
  cursor.skipSpaces();
  year ??= readYear(cursor);
  const time = readClock(cursor);
  if (Number.isNaN(time)) return cursor.rewind(start);
  const fraction = readFraction(cursor);
  let offset = readOffset(cursor) ?? readSpacedZone(cursor);
  if (year === undefined && isDigit(cursor.peek(1))) {
    const found = cursor.match(YEAR_AFTER_CLOCK);
    if (found) year = Number(found[1]);
    offset ??= readSpacedZone(cursor);
  }
  const date = year === undefined ? latestDate(month, day, reception) : startOfDay(year, month, day);
  return write(cursor, toUtc(date + time, offset, reception), fraction) ?? cursor.rewind(start);
}

/** `1775200089.120`: seconds since 1970, with decimals. */
export function readEpochStamp(cursor: Cursor): string | undefined {
  const start = cursor.at;
  const seconds = cursor.digits(10);
  const fraction = seconds === NONE ? "" : readFraction(cursor);
  return (fraction === "" ? undefined : write(cursor, seconds, fraction)) ?? cursor.rewind(start);
}

function write(cursor: Cursor, utc: number, fraction: string): string | undefined {
  const whole = cursor.sees(" ") || (cursor.sees(":") && !isDigit(cursor.peek(1))) || cursor.ended;
  return whole && isWritable(utc) ? iso.write(utc, fraction) : undefined;
}

function toUtc(wall: number, offset: number | undefined, { zone, receivedAt }: Reception): number {
  if (offset !== undefined) return wall - offset;
  return Number.isNaN(wall) ? NaN : zone.toUtc(wall, receivedAt / 1000);
}

function latestDate(month: number, day: number, { receivedAt }: Reception): number {
  const limit = receivedAt / 1000 + MAX_AHEAD;
  // The mean year can be a day out at New Year, hence the start one year later. 29 February can be
  // eight years back.
  const guess = 1970 + Math.floor(limit / MEAN_YEAR);
  for (let year = guess + 1; year >= guess - 9; year--) {
    const date = startOfDay(year, month, day);
    if (date <= limit) return date;
  }
  return NaN;
}

function takeDateSeparator(cursor: Cursor): boolean {
  return cursor.take("-") || cursor.take("/") || cursor.take(":");
}

function readYear(cursor: Cursor): number | undefined {
  const start = cursor.at;
  const year = cursor.digits(4);
  return year !== NONE && cursor.take(" ") ? year : cursor.rewind(start);
}

function readMonth(cursor: Cursor): number | undefined {
  if (cursor.peek(3) !== 0x20) return undefined;
  const month = MONTH_NUMBERS.get(cursor.text.slice(cursor.at, cursor.at + 3).toLowerCase());
  if (month === undefined) return undefined;
  cursor.at += 3;
  cursor.skipSpaces();
  return month;
}

/** Seconds since midnight, or NaN. A leap second counts as the one after it, as in POSIX. */
function readClock(cursor: Cursor): number {
  const hour = cursor.digits(1, 2);
  const minute = cursor.take(":") ? cursor.digits(1, 2) : NONE;
  const second = cursor.take(":") ? cursor.digits(1, 2) : NONE;
  const valid = hour >= 0 && hour < 24 && minute >= 0 && minute < 60 && second >= 0 && second <= 60;
  return valid ? hour * 3600 + minute * 60 + second : NaN;
}

function readFraction(cursor: Cursor): string {
  const start = cursor.at;
  if (!isDigit(cursor.peek(1))) return "";
  const point = cursor.take(".");
  if (!point && !cursor.take(",")) return "";
  cursor.skipDigits();
  return point ? cursor.since(start) : `.${cursor.since(start + 1)}`;
}

/** `Z`, `+02:00`, `+0200` or `+02`, as seconds east of UTC. */
function readOffset(cursor: Cursor): number | undefined {
  const start = cursor.at;
  if (cursor.take("Z") || cursor.take("z")) return 0;
  const east = cursor.take("+");
  if (!east && !cursor.take("-")) return undefined;
  const hours = cursor.digits(1, 2);
  if (isDigit(cursor.peek(1))) cursor.take(":");
  const minutes = Math.max(cursor.digits(2), 0);
  if (hours === NONE || hours > 23 || minutes > 59) return cursor.rewind(start);
  return (east ? hours * 60 + minutes : 0 - hours * 60 - minutes) * 60;
}

/** ` +0200`, ` CEST` or ` GMT+02:00`, as seconds east of UTC. */
function readSpacedZone(cursor: Cursor): number | undefined {
  const start = cursor.at;
  if (cursor.skip(SPACE_BEFORE_OFFSET)) return readOffset(cursor) ?? cursor.rewind(start);
  const hours = ZONE_HOURS.get(cursor.match(ZONE_NAME)?.[1] ?? "");
  if (hours === undefined) return cursor.rewind(start);
  const offset = hours === 0 ? (readOffset(cursor) ?? 0) : hours * 3600;
  return cursor.sees("-") || cursor.sees("+") ? cursor.rewind(start) : offset;
}
