import type { Cursor } from "../cursor.js";
import { BYTE_ORDER_MARK } from "../text.js";
import { Header } from "./header.js";
import { readHostAndTag } from "./rfc3164.js";
import { readStructuredData } from "./structured-data.js";
import { readEpochStamp, readNumericStamp, type Reception } from "./timestamp.js";

const NIL_ID = / -(?: [^ ]{1,32})?$/;

/** Reads `1 TIMESTAMP HOSTNAME APP PROCID MSGID STRUCTURED-DATA MESSAGE`, or leaves the cursor alone. */
export function readRfc5424(cursor: Cursor, reception: Reception): Header | undefined {
  const start = cursor.at;
  if (!cursor.take("1") || !cursor.take(" ")) return cursor.rewind(start);
  const timestamp = readNumericStamp(cursor, reception) ?? readEpochStamp(cursor);
  if (timestamp === undefined && !takeNil(cursor)) return cursor.rewind(start);

  const afterStamp = cursor.at;
  let header = readFields(cursor, timestamp !== undefined);
  if (header === undefined) {
    if (timestamp === undefined) return cursor.rewind(start);
    // Some senders put a version and a time stamp before a header of the old kind.
    cursor.rewind(afterStamp);
    header = readHostAndTag(cursor, new Header());
  }
  header.timestamp = timestamp;
  return header;
}

/** Any four words could pass for the fields, so something in their shape has to confirm them. */
function readFields(cursor: Cursor, dated: boolean): Header | undefined {
  const start = cursor.at;
  const header = new Header();
  header.hostname = readField(cursor);
  header.app = readField(cursor);
  header.procId = readField(cursor);
  header.msgId = readField(cursor);
  const end = cursor.at;

  cursor.take(" ");
  if (cursor.sees("[")) header.structuredData = readStructuredData(cursor);
  const complete = header.structuredData !== undefined || takeNil(cursor);
  if (complete) cursor.take(" ");
  else if (!isPlausible(header, cursor.text.slice(start, end), dated)) return undefined;

  header.message = readMessage(cursor);
  return header;
}

/** Judges the fields of a header whose structured data is missing or malformed. */
function isPlausible({ app, procId }: Header, fields: string, dated: boolean): boolean {
  if (app?.endsWith(":")) return false;
  return NIL_ID.test(fields) || (dated && (procId === undefined || /^\d+$/.test(procId)));
}

/** An empty field, as from an unset variable, is absent too. */
function readField(cursor: Cursor): string | undefined {
  return !cursor.take(" ") || takeNil(cursor) ? undefined : cursor.word() || undefined;
}

function takeNil(cursor: Cursor): boolean {
  const next = cursor.peek(1);
  return (next === 0x20 || next < 0) && cursor.take("-");
}

function readMessage(cursor: Cursor): string {
  if (cursor.peek() === BYTE_ORDER_MARK) cursor.at++;
  return cursor.rest();
}
