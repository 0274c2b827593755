// The old format has no grammar that senders keep, so each part is taken only where it is plainly that part.
import * as ascii from "../scan/ascii.js";
import type { Cursor } from "../scan/cursor.js";
import { Span } from "../scan/text.js";
import { DIALECTS } from "./dialects/index.js";
import { Header } from "./header.js";
import { scanHost } from "./host.js";
import { scanTag } from "./tag.js";
import { type Reception, scanNamedStamp, scanNumericStamp } from "./timestamp.js";

const { COLON, isTerminator, SPACE, TAB } = ascii;

const UNKNOWN_ZONE = / (?=(?:[ABCGI]ST|[AC]DT)[ :]|[A-Z]{3,5}: %)/y;

/** Scans `TIMESTAMP HOSTNAME TAG: MESSAGE`, of which any part may be missing. */
export function scanRfc3164(cursor: Cursor, reception: Reception, hasPriority: boolean): Header | undefined {
  const start = cursor.at;
  if (hasPriority) cursor.skipSpaces();

  const named = scanNamedStamp(cursor, reception);
  const timestamp = named ?? scanNumericStamp(cursor, reception);
  if (timestamp !== undefined) {
    const header = scanHostAndTag(cursor);
    header.timestamp = timestamp;
    // Any program's log line can open with a numeric time, so with no priority the rest has to look right.
    const looksRight = named !== undefined || (header.hostname !== undefined && header.app !== undefined);
    return hasPriority || looksRight ? header : undefined;
  }

  if (!hasPriority) return undefined;
  let header = scanDialect(cursor, reception) ?? scanUndatedTag(cursor);
  if (header === undefined) {
    header = new Header();
    cursor.moveTo(start);
  }
  header.message = scanMessage(cursor);
  return header;
}

/** Scans all that follows a time stamp. */
export function scanHostAndTag(cursor: Cursor): Header {
  const header = new Header();
  const colon = cursor.take(COLON);
  if (colon || !(cursor.seesCapitals(1) && cursor.match(UNKNOWN_ZONE))) {
    cursor.skipSpaces();
    if (!colon) header.hostname = scanHost(cursor);
    scanTag(cursor, header);
  }
  header.message = scanMessage(cursor);
  return header;
}

function scanDialect(cursor: Cursor, reception: Reception): Header | undefined {
  const start = cursor.at;
  for (const dialect of DIALECTS) {
    const header = dialect(cursor, reception);
    if (header !== undefined) return header;
    cursor.moveTo(start);
  }
  return undefined;
}

/** With no time stamp, a first word is a host only before `app[pid]`: "disk full: sda" has none. */
function scanUndatedTag(cursor: Cursor): Header | undefined {
  const header = new Header();
  header.hostname = scanHost(cursor);
  scanTag(cursor, header);
  return (header.hostname === undefined ? header.app : header.procId) === undefined ? undefined : header;
}

/** Blanks at the end are padding from a format string. Those at the start are indentation, and stay. */
function scanMessage({ bytes, at, end }: Cursor): Span {
  for (; end > at; end--) {
    const code = bytes[end - 1]!;
    if (code !== SPACE && code !== TAB && !isTerminator(code)) break;
  }
  return new Span(at, end);
}
