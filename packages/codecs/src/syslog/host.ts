import * as ascii from "../scan/ascii.js";
import type { Cursor } from "../scan/cursor.js";
import * as look from "../scan/look.js";
import { Span } from "../scan/text.js";
import * as patterns from "./patterns.js";

const { COLON, SPACE } = ascii;
const { byteAt } = look;
const { HOST_NAME, IPV6, LONGEST_HOST, pattern } = patterns;

const ADDRESS = pattern`${IPV6}(?= )`;
const LOG_LEVEL = /(?:TRACE|DEBUG|INFO|NOTICE|WARN|WARNING|ERROR|SEVERE|CRITICAL|FATAL) /y;

/** Scans a name or an address, and the space or ` : ` after it. */
export function scanHost(cursor: Cursor): Span | undefined {
  const { bytes, end, at: start } = cursor;
  if (cursor.seesCapitals(0) && cursor.seesMatch(LOG_LEVEL)) return undefined;
  let at = HOST_NAME.afterWord(bytes, start, end);
  if (byteAt(bytes, at, end) === COLON && byteAt(bytes, at + 1, end) !== SPACE && cursor.match(ADDRESS))
    at = cursor.at;
  else if (at === start || byteAt(bytes, at, end) !== SPACE || !cursor.text.isWithin(LONGEST_HOST, start, at))
    return undefined;
  const hasColon = byteAt(bytes, at + 1, end) === COLON && byteAt(bytes, at + 2, end) === SPACE;
  cursor.moveTo(hasColon ? at + 3 : at + 1);
  return new Span(start, at);
}
