import * as ascii from "../scan/ascii.js";
import { CharClass } from "../scan/char-class.js";
import type { Cursor } from "../scan/cursor.js";
import * as look from "../scan/look.js";
import { Span } from "../scan/text.js";
import { IPV6, pattern } from "./patterns.js";

const { COLON, SPACE } = ascii;
const { byteAt } = look;

const NAME = new CharClass(/[\w\u00c0-\u024f]/, /[\w\u00c0-\u024f.-]/);
const LONGEST_NAME = 255;
const ADDRESS = pattern`${IPV6}(?= )`;
const LOG_LEVEL = /(?:TRACE|DEBUG|INFO|NOTICE|WARN|WARNING|ERROR|SEVERE|CRITICAL|FATAL) /y;

/** Scans a name or an address, and the space or ` : ` after it. */
export function scanHost(cursor: Cursor): Span | undefined {
  const { bytes, end, at: start } = cursor;
  if (cursor.seesCapitals(0) && cursor.seesMatch(LOG_LEVEL)) return undefined;
  let at = NAME.afterWord(bytes, start, end);
  if (byteAt(bytes, at, end) === COLON && byteAt(bytes, at + 1, end) !== SPACE && cursor.match(ADDRESS))
    at = cursor.at;
  else if (at === start || byteAt(bytes, at, end) !== SPACE || !cursor.text.isWithin(LONGEST_NAME, start, at))
    return undefined;
  const hasColon = byteAt(bytes, at + 1, end) === COLON && byteAt(bytes, at + 2, end) === SPACE;
  cursor.moveTo(hasColon ? at + 3 : at + 1);
  return new Span(start, at);
}
