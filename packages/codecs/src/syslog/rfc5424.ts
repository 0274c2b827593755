import * as ascii from "../scan/ascii.js";
import type { Cursor } from "../scan/cursor.js";
import { hasByteOrderMark, Span } from "../scan/text.js";
import { Header } from "./header.js";
import { scanHostAndTag } from "./rfc3164.js";
import { scanStructuredData } from "./structured-data.js";
import { type Reception, scanEpochStamp, scanNumericStamp } from "./timestamp.js";

const { DASH, ONE, OPEN_BRACKET, SPACE } = ascii;

const NIL_ID = / -(?: [^ ]{1,32})?$/;

/** Scans `1 TIMESTAMP HOSTNAME APP PROCID MSGID STRUCTURED-DATA MESSAGE`, or leaves the cursor alone. */
export function scanRfc5424(cursor: Cursor, reception: Reception): Header | undefined {
  const start = cursor.at;
  if (!cursor.sees(ONE) || cursor.peek(1) !== SPACE) return undefined;
  cursor.moveTo(start + 2);
  const timestamp = scanNumericStamp(cursor, reception) ?? scanEpochStamp(cursor);
  if (timestamp === undefined && !takeNil(cursor)) return cursor.moveTo(start);

  const afterStamp = cursor.at;
  let header = scanFields(cursor, timestamp !== undefined);
  if (header === undefined) {
    if (timestamp === undefined) return cursor.moveTo(start);
    // Some senders put a version and a time stamp before a header of the old kind.
    cursor.moveTo(afterStamp);
    header = scanHostAndTag(cursor);
  }
  header.timestamp = timestamp;
  return header;
}

/** Any four words could pass for the fields, so something in their shape has to confirm them. */
function scanFields(cursor: Cursor, dated: boolean): Header | undefined {
  const { text, at: start } = cursor;
  const header = new Header();
  header.hostname = scanField(cursor);
  const app = (header.app = scanField(cursor));
  const procId = (header.procId = scanField(cursor));
  header.msgId = scanField(cursor);
  const end = cursor.at;

  cursor.take(SPACE);
  if (cursor.sees(OPEN_BRACKET)) header.structuredData = scanStructuredData(cursor);
  if (header.structuredData !== undefined || takeNil(cursor)) cursor.take(SPACE);
  else {
    // The structured data is missing or malformed.
    if (app !== undefined && text.slice(app).endsWith(":")) return undefined;
    const hasPid = procId === undefined || /^\d+$/.test(text.slice(procId));
    if (!(dated && hasPid) && !NIL_ID.test(text.slice(new Span(start, end)))) return undefined;
  }

  const marked = hasByteOrderMark(cursor.bytes, cursor.at, cursor.end);
  header.message = new Span(marked ? cursor.at + 3 : cursor.at, cursor.end);
  return header;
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

function takeNil(cursor: Cursor): boolean {
  const next = cursor.peek(1);
  return (next === SPACE || next < 0) && cursor.take(DASH);
}
