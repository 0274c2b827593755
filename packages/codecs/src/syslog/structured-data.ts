/* oxlint-disable no-control-regex -- a name ends at a control character */
import { BACKSLASH, CLOSE_BRACKET, EQUALS, OPEN_BRACKET, QUOTE } from "../scan/ascii.js";
import { CharClass } from "../scan/char-class.js";
import type { Cursor } from "../scan/cursor.js";
import { Members } from "../scan/scan.js";
import { Span } from "../scan/text.js";

const NAME = new CharClass(/[^\0- =\]"]/);

/** Scans `[id name="value"]...`: all of it, or nothing if any part is malformed. */
export function scanStructuredData(cursor: Cursor): Members | undefined {
  const start = cursor.at;
  const elements = new Members();
  while (cursor.take(OPEN_BRACKET)) {
    const id = scanName(cursor);
    const params = id.isEmpty ? undefined : scanParams(cursor);
    if (params === undefined) return cursor.moveTo(start);
    elements.add(id, params);
  }
  return cursor.at > start ? elements : undefined;
}

function scanParams(cursor: Cursor): Members | undefined {
  const params = new Members();
  for (;;) {
    cursor.skipSpaces();
    if (cursor.take(CLOSE_BRACKET)) return params;
    const name = scanName(cursor);
    const value = !name.isEmpty && cursor.take(EQUALS) && cursor.take(QUOTE) ? scanValue(cursor) : undefined;
    if (value === undefined) return undefined;
    params.add(name, value);
  }
}

function scanName(cursor: Cursor): Span {
  const start = cursor.at;
  cursor.moveTo(NAME.afterWord(cursor.bytes, start, cursor.end));
  return cursor.since(start);
}

/** Goes past the closing quote. A backslash escapes `"`, `\` and `]`, and is itself before anything else. */
function scanValue(cursor: Cursor): Span | string | undefined {
  const { bytes, end, at: start } = cursor;
  let escaped = false;
  for (let at = start; at < end; at++) {
    const code = bytes[at];
    if (code === BACKSLASH) {
      escaped = true;
      at++;
    } else if (code === QUOTE) {
      cursor.moveTo(at + 1);
      const value = new Span(start, at);
      return escaped ? cursor.text.slice(value).replace(/\\(["\\\]])/g, "$1") : value;
    }
  }
  return undefined;
}
