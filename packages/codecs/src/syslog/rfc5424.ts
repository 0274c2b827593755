import type { Cursor } from "../cursor.js";
import { BYTE_ORDER_MARK } from "../text.js";
import { Header } from "./header.js";
import { readHostAndTag } from "./rfc3164.js";
import { readStructuredData } from "./structured-data.js";
import { readEpochStamp, readNumericStamp, type Reception } from "./timestamp.js";

/** Reads `1 TIMESTAMP HOSTNAME APP PROCID MSGID STRUCTURED-DATA MESSAGE`, or leaves the cursor alone. */
export function readRfc5424(cursor: Cursor, reception: Reception): Header | undefined {
  const start = cursor.at;
  if (!cursor.take("1") || !cursor.take(" ")) return cursor.rewind(start);
  const timestamp = readNumericStamp(cursor, reception) ?? readEpochStamp(cursor);
  if (timestamp === undefined && !takeNil(cursor)) return cursor.rewind(start);

  const afterStamp = cursor.at;
  let header = readFields(cursor);
  if (header === undefined) {
    if (timestamp === undefined) return cursor.rewind(start);
    // Some senders put a version and a time stamp before a header of the old kind.
    cursor.rewind(afterStamp);
    header = readHostAndTag(cursor, new Header());
  }
  header.timestamp = timestamp;
  return header;
}

/** Any four words could pass for the fields, so a `-` or structured data has to confirm them. */
function readFields(cursor: Cursor): Header | undefined {
  const header = new Header();
  header.hostname = readField(cursor);
  header.app = readField(cursor);
  header.procId = readField(cursor);
  const truncated = cursor.ended;
  header.msgId = readField(cursor);
  if (truncated) return header.procId === undefined && cursor.text.endsWith(" -") ? header : undefined;

  cursor.take(" ");
  const bracket = cursor.sees("[");
  if (bracket) header.structuredData = readStructuredData(cursor);
  if (header.structuredData !== undefined || takeNil(cursor)) cursor.take(" ");
  else if (!bracket && header.msgId !== undefined && header.procId !== undefined) return undefined;

  header.message = readMessage(cursor);
  return header;
}

function readField(cursor: Cursor): string | undefined {
  cursor.skipSpaces();
  return takeNil(cursor) || cursor.ended ? undefined : cursor.word();
}

function takeNil(cursor: Cursor): boolean {
  const next = cursor.peek(1);
  return (next === 0x20 || next < 0) && cursor.take("-");
}

function readMessage(cursor: Cursor): string {
  if (cursor.peek() === BYTE_ORDER_MARK) cursor.at++;
  return cursor.rest();
}
