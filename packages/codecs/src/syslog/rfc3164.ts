// The old format has no grammar that senders keep, so each part is taken only where it is plainly that part.
import * as ascii from "../scan/ascii.js";
import type { Cursor } from "../scan/cursor.js";
import type { Time } from "../scan/scan.js";
import { Span } from "../scan/text.js";
import { scanDialects } from "./dialects/dialect.js";
import { AFTER_PRIORITY, AFTER_PYTHON_TIME, AFTER_TIME } from "./dialects/index.js";
import { Header } from "./header.js";
import { scanHost } from "./host.js";
import { CODE, pattern } from "./patterns.js";
import { scanTag } from "./tag.js";
import { type Reception, scanNamedStamp, scanNumericStamp } from "./timestamp.js";

const { COLON, COMMA, DASH, PERCENT, SPACE } = ascii;

const MESSAGE_CODE = pattern`${CODE}`;

/** Scans `TIMESTAMP HOSTNAME TAG: MESSAGE`, of which any part may be missing. */
export function scanRfc3164(
  cursor: Cursor,
  reception: Reception,
  priority: number | undefined,
): Header | undefined {
  const start = cursor.at;
  if (priority !== undefined) cursor.skipSpaces();

  const named = scanNamedStamp(cursor, reception);
  const timestamp = named ?? scanNumericStamp(cursor, reception);
  if (timestamp === undefined) {
    if (priority === undefined) return undefined;
    const header = scanDialects(AFTER_PRIORITY, cursor, reception, priority);
    if (header === undefined) cursor.moveTo(start);
    return finish(cursor, header ?? new Header(priority));
  }

  const header = scanAfterTime(cursor, reception, priority, timestamp);
  if (priority !== undefined || named !== undefined) return header;
  // Any program's log line can open with a numeric time, so with no priority the rest has to look right.
  const hasTagOrCode = header.app !== undefined || cursor.seesMatch(MESSAGE_CODE);
  return header.hostname !== undefined && hasTagOrCode ? header : undefined;
}

/** Scans all that follows a time stamp. */
export function scanAfterTime(
  cursor: Cursor,
  reception: Reception,
  priority: number | undefined,
  timestamp: Time,
): Header {
  const colon = cursor.take(COLON);
  cursor.skipSpaces();
  let header = new Header(priority);
  if (colon) scanTag(cursor, header);
  else if (isPythonTime(cursor, timestamp))
    header = scanDialects(AFTER_PYTHON_TIME, cursor, reception, priority) ?? header;
  else header = scanHostAndTag(cursor, header, reception);
  header.timestamp = timestamp;
  return finish(cursor, header);
}

/** `-11 09:30:00,123` */
function isPythonTime({ bytes }: Cursor, { decimals }: Time): boolean {
  if (!(decimals instanceof Span) || bytes[decimals.start - 1] !== COMMA) return false;
  return bytes[decimals.start - 10] === SPACE && bytes[decimals.start - 13] === DASH;
}

function scanHostAndTag(cursor: Cursor, header: Header, reception: Reception): Header {
  const start = cursor.at;
  const hostname = (header.hostname = scanHost(cursor));
  scanTag(cursor, header);
  if (isUsual(cursor, header, hostname)) return header;
  const end = cursor.at;
  cursor.moveTo(start);
  return scanDialects(AFTER_TIME, cursor, reception, header.priority) ?? cursor.moveTo(end) ?? header;
}

/**
 * Trying the dialects costs more than all the rest, so most headers must be known without them. What passes for a tag in
 * theirs is a host before a `%` code or after "From", or a device's id, which has a comma.
 */
function isUsual(cursor: Cursor, { app, procId }: Header, hostname: Span | undefined): boolean {
  if (procId !== undefined) return true;
  if (!(app instanceof Span) || cursor.sees(PERCENT)) return false;
  const { text } = cursor;
  return text.find(COMMA, app.start, app.end) === app.end && !(hostname && text.startsWith(hostname, "From"));
}

/** Blanks at the start of a message are indentation, and stay. */
function finish(cursor: Cursor, header: Header): Header {
  header.message ??= new Span(cursor.at, cursor.endBeforePadding);
  return header;
}
