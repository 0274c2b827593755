// The parts of a time stamp from the time of day on. Each reader leaves the cursor alone if its part is not there.
import * as ascii from "../scan/ascii.js";
import type { Cursor } from "../scan/cursor.js";
import * as look from "../scan/look.js";
import { Span } from "../scan/text.js";

const { COLON, COMMA, DASH, DOT, M, PLUS, Z } = ascii;
const { byteAt, digitAt, pairAt } = look;

const HALF_DAY = / ([AP])M(?=\.\d|:| (?![^\s:[\]]{1,128}(?:\[|: (?!%))))/y;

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

/** Puts a time from 1 to 12 o'clock into the half of the day that ` AM` or ` PM` names. Before a tag, that is a host. */
export function readHalfDay(cursor: Cursor, time: number): number {
  const isOnDial = time >= 3600 && time < 13 * 3600;
  const half = isOnDial && cursor.peek(2) === M ? cursor.match(HALF_DAY)?.[1] : undefined;
  return half === undefined ? time : (time % (12 * 3600)) + (half === "P" ? 12 * 3600 : 0);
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
