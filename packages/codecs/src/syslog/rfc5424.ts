import * as ascii from "../scan/ascii.js";
import type { Cursor } from "../scan/cursor.js";
import { Header } from "./header.js";
import { scanAfterTime } from "./rfc3164.js";
import { scanFields, takeNil } from "./rfc5424-fields.js";
import { type Reception, scanEpochStamp, scanNumericStamp } from "./timestamp.js";

const { ONE, SPACE } = ascii;

/** Scans `1 TIMESTAMP HOSTNAME APP PROCID MSGID STRUCTURED-DATA MESSAGE`, or leaves the cursor alone. */
export function scanRfc5424(
  cursor: Cursor,
  reception: Reception,
  priority: number | undefined,
): Header | undefined {
  const start = cursor.at;
  if (!cursor.sees(ONE) || cursor.peek(1) !== SPACE) return undefined;
  cursor.moveTo(start + 2);
  const timestamp = scanNumericStamp(cursor, reception) ?? scanEpochStamp(cursor);
  if (timestamp === undefined && !takeNil(cursor)) return cursor.moveTo(start);

  const afterStamp = cursor.at;
  const header = new Header(priority);
  header.timestamp = timestamp;
  if (scanFields(cursor, header, timestamp !== undefined)) return header;
  if (timestamp === undefined) return cursor.moveTo(start);
  // Some senders put a version and a time stamp before a header of the old kind.
  cursor.moveTo(afterStamp);
  return scanAfterTime(cursor, reception, priority, timestamp);
}
