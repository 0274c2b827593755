import { inspect } from "node:util";
import { DAY } from "./calendar.js";

/** A zone's offsets around one day, in seconds east of UTC: `before` until the time `change`, then `after`. */
interface Offsets {
  day: number;
  before: number;
  after: number;
  change: number;
}

/** Senders choose the dates, so the table has a fixed size. It is a power of two. */
const DAYS_KEPT = 1024;

/** Turns wall times into UTC. Asking the system costs microseconds, so it is asked once for each date. */
export class Zone {
  readonly #offsetAt: (utc: number) => number;
  readonly #days = Array.from<Offsets | undefined>({ length: DAYS_KEPT });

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
    const known = this.#days[day & (DAYS_KEPT - 1)];
    return known?.day === day ? known : (this.#days[day & (DAYS_KEPT - 1)] = this.#findChange(day));
  }

  #findChange(day: number): Offsets {
    let from = (day - 1) * DAY;
    let to = (day + 2) * DAY;
    const before = this.#offsetAt(from);
    const after = this.#offsetAt(to);
    while (before !== after && to - from > 1) {
      const middle = Math.floor((from + to) / 2);
      if (this.#offsetAt(middle) === before) from = middle;
      else to = middle;
    }
    return { day, before, after, change: to };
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
