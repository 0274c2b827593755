// Times as ISO 8601 in UTC.
import { Buffer } from "node:buffer";
import { DAY } from "./calendar.js";

/** From 1 March of the year -400, so that all the arithmetic is on positive integers, and leap days come last. */
const DAYS_BEFORE_1970 = 865_565;
const DAYS_IN_400_YEARS = 146_097;

const TWO_DIGITS = Uint16Array.from(
  { length: 100 },
  (_, value) => 0x3030 + (((value / 10) | 0) << 8) + (value % 10),
);

const scratch = Buffer.alloc(32);
const scratchView = new DataView(scratch.buffer, scratch.byteOffset, scratch.length);

/** Writes `2026-04-03T07:08:09`, and gives where it ends. The year must have four digits. */
export function writeIso(view: DataView, at: number, seconds: number): number {
  const daysSince1970 = Math.floor(seconds / DAY);
  const time = (seconds - daysSince1970 * DAY) | 0;
  // In quarters of a day, a century and a year each have a whole length.
  const quarters = (4 * (daysSince1970 + DAYS_BEFORE_1970) + 3) | 0;
  const century = (quarters / DAYS_IN_400_YEARS) | 0;
  const inCentury = (quarters - century * DAYS_IN_400_YEARS) | 3;
  const years = (inCentury / 1461) | 0;
  const dayOfYear = (inCentury - years * 1461) >> 2;
  // From March on, every five months have 153 days.
  const months = ((5 * dayOfYear + 2) / 153) | 0;
  const year = century * 100 + years - (months < 10 ? 400 : 399);
  const month = months < 10 ? months + 3 : months - 9;
  const day = dayOfYear - (((153 * months + 2) / 5) | 0) + 1;

  view.setInt32(at, (twoDigits((year / 100) | 0) << 16) | twoDigits(year % 100));
  view.setInt32(at + 4, 0x2d_0000_2d | (twoDigits(month) << 8));
  view.setInt32(at + 8, (twoDigits(day) << 16) | 0x5400);
  view.setInt32(at + 11, (twoDigits((time / 3600) | 0) << 16) | 0x3a00);
  view.setInt32(at + 14, (twoDigits(((time / 60) | 0) % 60) << 16) | 0x3a00);
  view.setUint16(at + 17, twoDigits(time % 60));
  return at + 19;
}

/** Writes `2026-04-03T07:08:09.120Z`, and gives where it ends. */
export function writeMilliseconds(view: DataView, at: number, milliseconds: number): number {
  const seconds = Math.floor(milliseconds / 1000);
  const rest = (Math.floor(milliseconds) - seconds * 1000) | 0;
  at = writeIso(view, at, seconds);
  view.setUint16(at, 0x2e30 + ((rest / 100) | 0));
  view.setInt32(at + 2, (twoDigits(rest % 100) << 16) | 0x5a00);
  return at + 5;
}

export function isoText(seconds: number, decimals: string): string {
  const whole = scratch.toString("latin1", 0, writeIso(scratchView, 0, seconds));
  return decimals === "" ? `${whole}Z` : `${whole}.${decimals}Z`;
}

export function millisecondsText(milliseconds: number): string {
  return scratch.toString("latin1", 0, writeMilliseconds(scratchView, 0, milliseconds));
}

function twoDigits(value: number): number {
  return TWO_DIGITS[value]!;
}
