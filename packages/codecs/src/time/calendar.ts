// Times here are whole seconds since 1970. A "wall" time is a clock's reading, counted as if it were UTC.

export const DAY = 86_400;

const FIRST_SECOND = -62_167_219_200; // 0000-01-01T00:00:00Z
const LAST_SECOND = 253_402_300_799; // 9999-12-31T23:59:59Z
const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];

/** The first second of a date, or NaN if the calendar has no such day. */
export function startOfDay(year: number, month: number, day: number): number {
  if (year < 0 || month < 1 || month > 12 || day < 1) return NaN;
  const leapDay = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 1 : 0;
  const dayOfYear = (DAYS_BEFORE_MONTH[month - 1] ?? NaN) + (month > 2 ? leapDay : 0) + day;
  if (dayOfYear > (DAYS_BEFORE_MONTH[month] ?? NaN) + (month > 1 ? leapDay : 0)) return NaN;
  const earlierLeapDays = ((year + 3) >> 2) - (((year + 99) / 100) | 0) + (((year + 399) / 400) | 0);
  return FIRST_SECOND + (year * 365 + earlierLeapDays + dayOfYear - 1) * DAY;
}

/** Whether a time has a four-digit year. False for NaN. */
export function isWritable(seconds: number): boolean {
  return seconds >= FIRST_SECOND && seconds <= LAST_SECOND;
}

const SIXTY = Array.from({ length: 60 }, (_, value) => String(value).padStart(2, "0"));

/** Writes times as ISO 8601 in UTC. Neighbouring datagrams mostly share a second, or at least a day. */
export class IsoWriter {
  #day = NaN;
  #date = "";
  #second = NaN;
  #upToFraction = "";

  /** `fraction` is empty, or a point and digits. */
  write(second: number, fraction: string): string {
    if (second !== this.#second) {
      const day = Math.floor(second / DAY);
      if (day !== this.#day) this.#date = new Date(day * DAY * 1000).toISOString().slice(0, 11);
      const time = (second - day * DAY) | 0;
      const clock = `${SIXTY[(time / 3600) | 0]}:${SIXTY[((time / 60) | 0) % 60]}:${SIXTY[time % 60]}`;
      this.#upToFraction = this.#date + clock;
      this.#day = day;
      this.#second = second;
    }
    return this.#upToFraction + `${fraction}Z`;
  }
}

/** Throws unless `receivedAt` is a time that an event can carry. */
export function checkReceivedAt(receivedAt: number): void {
  if (typeof receivedAt !== "number" || !isWritable(receivedAt / 1000)) {
    throw new RangeError(
      `receivedAt must be milliseconds since 1970, as from Date.now(), got ${String(receivedAt)}`,
    );
  }
}
