import * as ascii from "../scan/ascii.js";
import { CharClass } from "../scan/char-class.js";
import * as look from "../scan/look.js";

const { CLOSE_BRACKET, EQUALS, OPEN_BRACKET } = ascii;
const { afterDigits, byteAt } = look;

export const NAME = new CharClass(/[\p{L}\p{N}_@]/u, /[\p{L}\p{M}\p{N}_@.-]/u);

/** Where the `=` is of a `name=` or `name[0]=` at `start`, or -1. Two are a comparison, or the padding of base64. */
export function equalsAfterName(bytes: Uint8Array, start: number, end: number): number {
  let at = NAME.afterWord(bytes, start, end);
  if (at === start) return -1;
  if (byteAt(bytes, at, end) === OPEN_BRACKET) {
    at = afterDigits(bytes, at + 1, end);
    if (byteAt(bytes, at++, end) !== CLOSE_BRACKET) return -1;
  }
  return byteAt(bytes, at, end) === EQUALS && byteAt(bytes, at + 1, end) !== EQUALS ? at : -1;
}
