import * as ascii from "../scan/ascii.js";
import type { Cursor } from "../scan/cursor.js";
import { hasByteOrderMark, Span } from "../scan/text.js";
import { restoreWords } from "./exact-header.js";
import type { Header } from "./header.js";
import { restoreApp } from "./spaced-app.js";
import { scanStructuredData } from "./structured-data.js";

const { DASH, OPEN_BRACKET, SPACE } = ascii;

const NIL_ID = / -(?: [^ ]{1,32})?$/;

/**
 * Scans all that follows RFC 5424's time stamp. Any four words could pass for the fields, so something in their shape
 * has to confirm them. A process id that is a number is enough if the header is `trusted` so far.
 */
export function scanFields(cursor: Cursor, header: Header, trusted: boolean): boolean {
  const { text, at: start } = cursor;
  header.hostname = scanField(cursor);
  const app = (header.app = scanField(cursor));
  const procId = (header.procId = scanField(cursor));
  header.msgId = scanField(cursor);
  const end = cursor.at;

  cursor.take(SPACE);
  const elements = cursor.sees(OPEN_BRACKET) ? scanStructuredData(cursor) : undefined;
  if (elements !== undefined || takeNil(cursor)) cursor.take(SPACE);
  else {
    // The structured data is missing or malformed.
    if (app !== undefined && text.slice(app).endsWith(":")) return false;
    const hasPid = procId === undefined || /^\d+$/.test(text.slice(procId));
    if (!(trusted && hasPid) && !NIL_ID.test(text.slice(new Span(start, end)))) return false;
  }
  if (elements !== undefined) {
    restoreApp(text, header, elements);
    restoreWords(text, header, elements);
    if (elements.names.length > 0) header.addElements(elements);
  }

  const marked = hasByteOrderMark(cursor.bytes, cursor.at, cursor.end);
  header.message = new Span(marked ? cursor.at + 3 : cursor.at, cursor.end);
  return true;
}

/** A space and a word. A `-` is an absent field, and so is an empty one, as from an unset variable. */
function scanField(cursor: Cursor): Span | undefined {
  if (!cursor.sees(SPACE)) return undefined;
  const { bytes, end } = cursor;
  const start = cursor.at + 1;
  let at = start;
  while (at < end && bytes[at] !== SPACE) at++;
  cursor.moveTo(at);
  return at === start || (at === start + 1 && bytes[start] === DASH) ? undefined : new Span(start, at);
}

export function takeNil(cursor: Cursor): boolean {
  const next = cursor.peek(1);
  return (next === SPACE || next < 0) && cursor.take(DASH);
}
