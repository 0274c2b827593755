// Times here are whole seconds since 1970. A "wall" time is a clock's reading, counted as if it were UTC.

export const DAY = 86_400;
const MEAN_YEAR = 365.2425 * DAY;
const FIRST_SECOND = -62_167_219_200; // 0000-01-01T00:00:00Z
const LAST_SECOND = 253_402_300_799; // 9999-12-31T23:59:59Z
const DAYS_BEFORE_MONTH = Int16Array.of(0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365);
const MONTHS = Int32Array.from("jan feb mar apr may jun jul aug sep oct nov dec".split(" "), (name) =>
  lettersAt(new TextEncoder().encode(name), 0),
);

/** The month, from 1, whose name is the three bytes at `at`, or else -1. */
export function monthOf(bytes: Uint8Array, at: number): number {
  const letters = lettersAt(bytes, at);
  for (let index = 0; index < 12; index++) if (MONTHS[index] === letters) return index + 1;
  return -1;
}

/** Three bytes as one number, in which capitals are small letters. */
function lettersAt(bytes: Uint8Array, at: number): number {
  return (bytes[at]! << 16) | (bytes[at + 1]! << 8) | bytes[at + 2]! | 0x202020;
}

/** The first second of a date, or NaN if the calendar has no such day. */
export function startOfDay(year: number, month: number, day: number): number {
  if (year < 0 || month < 1 || month > 12 || day < 1) return NaN;
  const leapDay = (year & 3) === 0 && (year % 100 !== 0 || year % 400 === 0) ? 1 : 0;
  const dayOfYear = DAYS_BEFORE_MONTH[month - 1]! + (month > 2 ? leapDay : 0) + day;
  if (dayOfYear > DAYS_BEFORE_MONTH[month]! + (month > 1 ? leapDay : 0)) return NaN;
  const earlierLeapDays = ((year + 3) >> 2) - (((year + 99) / 100) | 0) + (((year + 399) / 400) | 0);
  return FIRST_SECOND + (year * 365 + earlierLeapDays + dayOfYear - 1) * DAY;
}

/** The first second of the latest such date that is not after `limit`, or NaN. */
export function latestDay(month: number, day: number, limit: number): number {
  // The mean year can be a day out at New Year, hence the start two days later. 29 February can be eight years back.
  const guess = (1970 + (limit + 2 * DAY) / MEAN_YEAR) | 0;
  for (let year = guess; year >= guess - 10; year--) {
    const date = startOfDay(year, month, day);
    if (date <= limit) return date;
  }
  return NaN;
}

/** Whether a time has a four-digit year. False for NaN. */
export function isWritable(seconds: number): boolean {
  return seconds >= FIRST_SECOND && seconds <= LAST_SECOND;
}

/** Throws unless `receivedAt` is a time that an event can carry. */
export function checkReceivedAt(receivedAt: number): void {
  if (typeof receivedAt !== "number" || !isWritable(receivedAt / 1000)) {
    throw new RangeError(
      `receivedAt must be milliseconds since 1970, as from Date.now(), got ${String(receivedAt)}`,
    );
  }
}
