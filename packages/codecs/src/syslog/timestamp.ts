// Each scanner takes a time stamp at the cursor, or leaves the cursor alone.
import * as ascii from "../scan/ascii.js";
import type { Cursor } from "../scan/cursor.js";
import * as look from "../scan/look.js";
import { Time } from "../scan/scan.js";
import type { Span } from "../scan/text.js";
import { DAY, isWritable, latestDay, monthOf, startOfDay } from "../time/calendar.js";
import type { Zone } from "../time/zone.js";
import { readClock, readHalfDay, readOffset, scanDecimals } from "./clock.js";
import { type Offset, readSpacedZone, readStrayZone } from "./spaced-zone.js";

const { A, COLON, DASH, isDigit, SLASH, SPACE, T } = ascii;
const { afterSpaces, byteAt, digitAt, pairAt } = look;

/** What supplies the year and the zone that a sender left out. */
export interface Reception {
  /** Milliseconds since 1970. */
  receivedAt: number;
  zone: Zone;
}

const WEEKDAY = /(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun) /y;
const WHOLE_MONTH =
  /(?:January|February|March|April|June|July|August|Sept|September|October|November|December)(?= )/y;
const YEAR_AFTER_CLOCK = / (19[7-9]\d|20\d\d)(?=:?(?: |$))/y;

// A date with no year is the latest one that is not further ahead than this many seconds. Old lines are replayed
// far more often than clocks run months fast.
const MAX_AHEAD = 31 * DAY;
/** In seconds. The meanings of a zone's name are an hour or more apart, so at most one comes this near to the reception. */
const NEAR = 15 * 60;

/** `2026-04-03T07:08:09.120+02:00`, also with slashes, a space for the `T`, or no zone. */
export function scanNumericStamp(cursor: Cursor, reception: Reception): Time | undefined {
  const { bytes, end, at: start } = cursor;
  const year = yearAt(bytes, start, end);
  if (year < 0 || !isDateSeparator(byteAt(bytes, start + 4, end))) return undefined;
  const month = numberAt(bytes, start + 5, end);
  let at = afterNumber(bytes, start + 5, end);
  if (!isDateSeparator(byteAt(bytes, at++, end))) return undefined;
  const day = numberAt(bytes, at, end);
  at = afterNumber(bytes, at, end);
  const joint = byteAt(bytes, at++, end);
  const standard = (joint & ~0x20) === T;
  const time = standard || joint === SPACE || joint === DASH ? readClock(cursor, at) : -1;
  if (time < 0) return undefined;

  const decimals = scanDecimals(cursor);
  const offset = readOffset(cursor) ?? (standard ? readStrayZone(cursor) : readSpacedZone(cursor));
  const utc = toUtc(cursor, startOfDay(year, month, day) + time, offset, reception);
  return timeOf(cursor, utc, decimals) ?? cursor.moveTo(start);
}

/** `Apr  3 07:08:09`, also with a weekday, decimals, a zone, and a year in any of its three places. */
export function scanNamedStamp(cursor: Cursor, reception: Reception): Time | undefined {
  const { bytes, end, at: start } = cursor;
  let year = spacedYearAt(bytes, start, end);
  let at = year < 0 ? start : start + 5;
  if (byteAt(bytes, at, end) < A || at + 3 >= end) return undefined;
  let month = monthOf(bytes, at);
  if (month < 0 && byteAt(bytes, at + 7, end) === SPACE && cursor.text.matchAt(WEEKDAY, at))
    month = monthOf(bytes, (at += 4));
  if (month < 0) return undefined;
  const length = bytes[at + 3] === SPACE ? 3 : cursor.text.matchAt(WHOLE_MONTH, at)?.[0].length;
  if (length === undefined) return undefined;
  at = afterSpaces(bytes, at + length, end);
  const day = numberAt(bytes, at, end);
  at = afterNumber(bytes, at, end);
  if (byteAt(bytes, at, end) !== SPACE) return undefined;
  at = afterSpaces(bytes, at, end);
  if (year < 0 && (year = spacedYearAt(bytes, at, end)) >= 0) at += 5;
  let time = readClock(cursor, at);
  if (time < 0) return undefined;

  let decimals: Span | undefined;
  let offset: Offset | undefined;
  // A word in small letters, as most hosts are, is no part of a time.
  if (!cursor.sees(SPACE) || cursor.peek(1) < 0x61) {
    time = readHalfDay(cursor, time);
    decimals = scanDecimals(cursor);
    offset = readOffset(cursor) ?? readSpacedZone(cursor);
    if (year < 0 && isDigit(cursor.peek(1))) {
      if (yearAt(bytes, cursor.at + 1, end) >= 0) year = Number(cursor.match(YEAR_AFTER_CLOCK)?.[1] ?? -1);
      offset ??= readSpacedZone(cursor);
    }
  }
  const date =
    year < 0 ? latestDay(month, day, reception.receivedAt / 1000 + MAX_AHEAD) : startOfDay(year, month, day);
  return timeOf(cursor, toUtc(cursor, date + time, offset, reception), decimals) ?? cursor.moveTo(start);
}

/** `1775200089.120`: seconds since 1970, with decimals. */
export function scanEpochStamp(cursor: Cursor): Time | undefined {
  const start = cursor.at;
  const seconds = cursor.skipDigits() === 10 ? Number(cursor.text.slice(cursor.since(start))) : NaN;
  const decimals = scanDecimals(cursor);
  return (decimals && timeOf(cursor, seconds, decimals)) ?? cursor.moveTo(start);
}

function timeOf(cursor: Cursor, utc: number, decimals: Span | undefined): Time | undefined {
  const whole = cursor.sees(SPACE) || (cursor.sees(COLON) && !isDigit(cursor.peek(1))) || cursor.ended;
  return whole && isWritable(utc) ? new Time(utc, decimals) : undefined;
}

/** If a doubtful zone is not borne out, the cursor goes back to before it. */
export function toUtc(
  cursor: Cursor,
  wall: number,
  offset: Offset | undefined,
  reception: Reception,
): number {
  if (typeof offset === "number") return wall - offset;
  const now = reception.receivedAt / 1000;
  if (offset !== undefined) {
    for (const seconds of offset.offsets) if (Math.abs(wall - seconds - now) <= NEAR) return wall - seconds;
    cursor.moveTo(offset.at);
  }
  return Number.isNaN(wall) ? NaN : reception.zone.toUtc(wall, now);
}

function isDateSeparator(code: number): boolean {
  return code === DASH || code === SLASH || code === COLON;
}

/** Four digits, or else -1. */
function yearAt(bytes: Uint8Array, at: number, end: number): number {
  const century = pairAt(bytes, at, end);
  const rest = century < 0 ? -1 : pairAt(bytes, at + 2, end);
  return rest < 0 ? -1 : century * 100 + rest;
}

function spacedYearAt(bytes: Uint8Array, at: number, end: number): number {
  return byteAt(bytes, at + 4, end) === SPACE ? yearAt(bytes, at, end) : -1;
}

/** One digit or two, or else -1. */
function numberAt(bytes: Uint8Array, at: number, end: number): number {
  const pair = pairAt(bytes, at, end);
  return pair < 0 ? digitAt(bytes, at, end) : pair;
}

function afterNumber(bytes: Uint8Array, at: number, end: number): number {
  return digitAt(bytes, at + 1, end) < 0 ? at + 1 : at + 2;
}
