// The parts of a time stamp from the time of day on. Each reader leaves the cursor alone if its part is not there.
import * as ascii from "../scan/ascii.js";
import type { Cursor } from "../scan/cursor.js";
import * as look from "../scan/look.js";
import { Span } from "../scan/text.js";

const { COLON, COMMA, DASH, DOT, PLUS, SPACE, Z } = ascii;
const { byteAt, digitAt, pairAt } = look;

const ZONE_NAME = / ([A-Z]{3,4})(?![^ :+-])/y;
const SPACE_BEFORE_OFFSET = / (?=[+-]\d\d:?\d\d(?![^ :]))/y;

// Hours east of UTC. Names with several meanings (CST, IST, BST) are left out.
// prettier-ignore
const ZONE_HOURS = new Map(Object.entries({
  UTC: 0, GMT: 0, WET: 0, WEST: 1, CET: 1, CEST: 2, EET: 2, EEST: 3, MSK: 3, SAST: 2,
  EST: -5, EDT: -4, MST: -7, MDT: -6, PST: -8, PDT: -7, AKST: -9, AKDT: -8, HST: -10,
  HKT: 8, SGT: 8, JST: 9, KST: 9, AWST: 8, ACST: 9.5, AEST: 10, AEDT: 11, NZST: 12, NZDT: 13,
}));

/**
 * `7:08:09` at `at`, as seconds since midnight, or -1. A leap second counts as the one after it, as in POSIX.
 */
export function readClock(cursor: Cursor, at: number): number {
  const { bytes, end } = cursor;
  let time = 0;
  for (let part = 0; part < 3; part++) {
    if (part > 0 && byteAt(bytes, at++, end) !== COLON) return -1;
    let value = digitAt(bytes, at++, end);
    if (value < 0) return -1;
    const second = digitAt(bytes, at, end);
    if (second >= 0) {
      value = value * 10 + second;
      at++;
    }
    if (value > (part === 0 ? 23 : part === 1 ? 59 : 60)) return -1;
    time = time * 60 + value;
  }
  cursor.moveTo(at);
  return time;
}

export function scanDecimals(cursor: Cursor): Span | undefined {
  const { bytes, end, code } = cursor;
  if (code !== DOT && code !== COMMA) return undefined;
  const start = cursor.at + 1;
  let at = start;
  while (digitAt(bytes, at, end) >= 0) at++;
  if (at === start) return undefined;
  cursor.moveTo(at);
  return new Span(start, at);
}

/** `Z`, `+02:00`, `+0200` or `+02`, as seconds east of UTC. */
export function readOffset(cursor: Cursor): number | undefined {
  const { bytes, end, code: sign } = cursor;
  if ((sign & ~0x20) === Z && cursor.take(sign)) return 0;
  if (sign !== PLUS && sign !== DASH) return undefined;
  let at = cursor.at + 1;
  const pair = pairAt(bytes, at, end);
  const hours = pair < 0 ? digitAt(bytes, at, end) : pair;
  at += pair < 0 ? 1 : 2;
  if (byteAt(bytes, at, end) === COLON && digitAt(bytes, at + 1, end) >= 0) at++;
  const minutes = pairAt(bytes, at, end);
  if (hours < 0 || hours > 23 || minutes > 59) return undefined;
  cursor.moveTo(minutes < 0 ? at : at + 2);
  const seconds = (hours * 60 + Math.max(minutes, 0)) * 60;
  return sign === PLUS ? seconds : 0 - seconds;
}

/** ` +0200`, ` CEST` or ` GMT+02:00`, as seconds east of UTC. */
export function readSpacedZone(cursor: Cursor): number | undefined {
  const start = cursor.at;
  if (!cursor.sees(SPACE)) return undefined;
  const sign = cursor.peek(1);
  if ((sign === PLUS || sign === DASH) && cursor.match(SPACE_BEFORE_OFFSET))
    return readOffset(cursor) ?? cursor.moveTo(start);
  if (!cursor.seesCapitals(1)) return undefined;
  const hours = ZONE_HOURS.get(cursor.match(ZONE_NAME)?.[1] ?? "");
  if (hours === undefined) return cursor.moveTo(start);
  const offset = hours === 0 ? (readOffset(cursor) ?? 0) : hours * 3600;
  return cursor.sees(DASH) || cursor.sees(PLUS) ? cursor.moveTo(start) : offset;
}
