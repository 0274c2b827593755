import { inspect } from "node:util";
import { DAY } from "./calendar.js";

/** A zone's offsets around one day, in seconds east of UTC: `before` until the time `change`, then `after`. */
interface Offsets {
  before: number;
  after: number;
  change: number;
}

// Senders choose the dates, so the cache needs a bound.
const MAX_CACHED_DAYS = 1024;

/** Turns wall times into UTC. Asking the system costs microseconds, so it is asked once for each date. */
export class Zone {
  readonly #offsetAt: (utc: number) => number;
  readonly #days = new Map<number, Offsets>();

  /** Takes an IANA name, or nothing for the machine's zone. */
  constructor(name: string | undefined) {
    this.#offsetAt = name === undefined ? localOffsetAt : namedOffsets(name);
  }

  /** A wall time that occurs twice, as summer time ends, is taken as the one closer to `near`. */
  toUtc(wall: number, near: number): number {
    const { before, after, change } = this.#around(Math.floor(wall / DAY));
    const early = wall - before;
    const late = wall - after;
    if (late < change) return early;
    if (early >= change) return late;
    return Math.abs(early - near) <= Math.abs(late - near) ? early : late;
  }

  #around(day: number): Offsets {
    let offsets = this.#days.get(day);
    if (offsets === undefined) {
      if (this.#days.size >= MAX_CACHED_DAYS) this.#days.clear();
      offsets = this.#findChange((day - 1) * DAY, (day + 2) * DAY);
      this.#days.set(day, offsets);
    }
    return offsets;
  }

  #findChange(from: number, to: number): Offsets {
    const before = this.#offsetAt(from);
    const after = this.#offsetAt(to);
    while (before !== after && to - from > 1) {
      const middle = Math.floor((from + to) / 2);
      if (this.#offsetAt(middle) === before) from = middle;
      else to = middle;
    }
    return { before, after, change: to };
  }
}

function localOffsetAt(utc: number): number {
  return Math.round(new Date(utc * 1000).getTimezoneOffset() * -60);
}

function namedOffsets(timeZone: string): (utc: number) => number {
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" });
  } catch (cause) {
    const problem = `timezone must be an IANA name such as "UTC" or "Europe/Berlin", got ${inspect(timeZone)}`;
    throw new RangeError(problem, { cause });
  }
  return (utc) => {
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /GMT([-+−])(\d\d):(\d\d)(?::(\d\d))?/.exec(format.format(utc * 1000)) ?? [];
    return (sign === "+" ? 1 : -1) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
  };
}
