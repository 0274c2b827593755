import * as ascii from "../scan/ascii.js";
import * as look from "../scan/look.js";
import { Span, type Text } from "../scan/text.js";

const { DASH, DOT, E, PLUS } = ascii;
const { digitAt } = look;

/** So many digits, and their power of ten, are exact in a double. Their quotient is then rounded correctly. */
const EXACT_DIGITS = 15;
const EXPONENT = /^[+-]?\d+$/;

/** A decimal number, or else NaN. `Number` alone would also take blanks, hexadecimal and the empty string. */
export function numberAt(line: Text, start: number, end: number): number {
  const { bytes } = line;
  let at = hasSign(line, start, end) ? start + 1 : start;
  let value = 0;
  let digits = 0;
  let scale = 0;
  for (; at < end; at++) {
    const digit = digitAt(bytes, at, end);
    if (digit >= 0) {
      value = value * 10 + digit;
      digits++;
      scale *= 10;
    } else if (bytes[at] === DOT && scale === 0) scale = 1;
    else break;
  }
  if (digits === 0) return NaN;
  if (at === end && digits <= EXACT_DIGITS) return (bytes[start] === DASH ? -value : value) / (scale || 1);
  const fits = at === end || ((bytes[at]! & ~0x20) === E && EXPONENT.test(line.slice(new Span(at + 1, end))));
  return fits ? Number(line.slice(new Span(start, end))) : NaN;
}

export function hasSign({ bytes }: Text, start: number, end: number): boolean {
  return start < end && (bytes[start] === PLUS || bytes[start] === DASH);
}
