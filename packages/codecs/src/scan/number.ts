import { isDigit } from "./ascii.js";
import type { Span, Text } from "./text.js";

/** So many digits, and their power of ten, are exact in a double. Their quotient is then rounded correctly. */
const EXACT_DIGITS = 15;

/** The value of a decimal number whose form has been checked. */
export function numberAt(text: Text, span: Span): number {
  const { bytes } = text;
  const negative = bytes[span.start] === 0x2d;
  let digits = 0;
  let scale = 0;
  if (span.end - span.start > EXACT_DIGITS) return Number(text.slice(span));
  for (let at = negative ? span.start + 1 : span.start; at < span.end; at++) {
    const code = bytes[at]!;
    if (code === 0x2e) scale = 1;
    else if (!isDigit(code)) return Number(text.slice(span));
    else {
      digits = digits * 10 + (code - 0x30);
      scale *= 10;
    }
  }
  return (negative ? -digits : digits) / (scale || 1);
}
