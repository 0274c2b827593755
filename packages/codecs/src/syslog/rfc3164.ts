// The old format has no grammar that senders keep, so each part is taken only where it is plainly that part.
// Every repetition in these patterns is bounded, and each is tried at one position only.
import type { Cursor } from "../cursor.js";
import { isTerminator } from "../text.js";
import { Header } from "./header.js";
import { readNamedStamp, readNumericStamp, type Reception } from "./timestamp.js";

const HOSTNAME =
  /(\w[\w.-]{0,254}|[\da-fA-F]{0,4}:[\da-fA-F]{0,4}:[\da-fA-F:.]{0,34}[\da-fA-F](?:%[\w.-]{1,16})?) /y;
const LOG_LEVEL = /^(?:TRACE|DEBUG|INFO|NOTICE|WARN|WARNING|ERROR|SEVERE|CRITICAL|FATAL)$/;
const AMBIGUOUS_ZONE = / (?:[ABCGI]ST|[AC]DT)[ :]/y;

// `app[pid]:`, `app[123] ` and `app: `. A leading `%` marks a network device's message code, not a program.
const TAG =
  /([\p{L}\w/.(@$][^\s:[\]="',;|{}<>]{0,127})(?:\[([^\s[\]]{0,128})\]:|\[(\d{1,10})\](?![^ ])|:(?![^ \t])) ?/uy;
const TIGHT_TAG = /([a-zA-Z][\w./-]{1,47}):(?=[a-zA-Z])/y;

// `51: router: 000123: *`, as switches and routers put before the time stamp. Every part may be missing.
const DEVICE_PREFIX = /(?:(\d{1,10}): |: ?)?(?:(?!\d{1,10}:)(\w[\w.-]{0,254}): )?(?:(\d{1,10}): )?([*.])?/y;
const DEVICE_CODE = /^(?: [A-Z]{3,5})?: %/;

/** Reads `TIMESTAMP HOSTNAME TAG: MESSAGE`, of which any part may be missing. */
export function readRfc3164(cursor: Cursor, reception: Reception, hasPriority: boolean): Header | undefined {
  const header = new Header();
  const start = cursor.at;
  if (hasPriority) cursor.skipSpaces();

  header.timestamp = readNamedStamp(cursor, reception);
  if (header.timestamp !== undefined) return readHostAndTag(cursor, header);

  header.timestamp = readNumericStamp(cursor, reception);
  if (header.timestamp !== undefined) {
    readHostAndTag(cursor, header);
    // Any program's log line can open with such a time, so with no priority the rest has to look right.
    return hasPriority || (header.hostname !== undefined && header.app !== undefined) ? header : undefined;
  }

  if (!hasPriority) return undefined;
  if (!readDevicePrefix(cursor, reception, header)) readUndatedTag(cursor, header, start);
  header.message = readMessage(cursor);
  return header;
}

/** Reads all that follows a time stamp. */
export function readHostAndTag(cursor: Cursor, header: Header): Header {
  const colon = cursor.take(":");
  const unknownZone = !colon && cursor.match(AMBIGUOUS_ZONE) !== undefined;
  if (unknownZone) cursor.at -= 4;
  cursor.skipSpaces();
  if (!colon && !unknownZone) header.hostname = readHostname(cursor);
  if (!unknownZone) readTag(cursor, header);
  header.message = readMessage(cursor);
  return header;
}

function readHostname(cursor: Cursor): string | undefined {
  const start = cursor.at;
  const hostname = cursor.match(HOSTNAME)?.[1];
  if (hostname === undefined || LOG_LEVEL.test(hostname)) return cursor.rewind(start);
  if (cursor.peek(1) === 0x20 && cursor.take(":")) cursor.take(" ");
  return hostname;
}

function readTag(cursor: Cursor, header: Header): void {
  const start = cursor.at;
  cursor.skipSpaces();
  const tag = cursor.match(TAG) ?? (header.hostname === undefined ? undefined : cursor.match(TIGHT_TAG));
  if (tag === undefined) return cursor.rewind(start);
  header.app = tag[1];
  header.procId = tag[2] || tag[3];
}

/** With no time stamp, a first word is a host only before `app[pid]`: "disk full: sda" has none. */
function readUndatedTag(cursor: Cursor, header: Header, start: number): void {
  header.hostname = readHostname(cursor);
  readTag(cursor, header);
  if (header.hostname === undefined ? header.app !== undefined : header.procId !== undefined) return;
  header.hostname = header.app = undefined;
  cursor.rewind(start);
}

/** Counters and the mark of an unset clock go to the elements that RFC 5424 defines for them. */
function readDevicePrefix(cursor: Cursor, reception: Reception, header: Header): boolean {
  const start = cursor.at;
  const [, counter, hostname, secondCounter, clockMark] = cursor.match(DEVICE_PREFIX) ?? [];
  const timestamp = readNamedStamp(cursor, reception) ?? readNumericStamp(cursor, reception);
  const confirmed =
    timestamp === undefined
      ? counter !== undefined && hostname === undefined && clockMark === undefined && cursor.sees("%")
      : counter !== undefined ||
        hostname === undefined ||
        DEVICE_CODE.test(cursor.text.slice(cursor.at, cursor.at + 9));
  if (!confirmed) return cursor.rewind(start) ?? false;

  header.timestamp = timestamp;
  header.hostname = hostname;
  const [first, second] = [counter, secondCounter].filter((count) => count !== undefined);
  if (first !== undefined) {
    header.structuredData = { meta: { sequenceId: second === undefined ? first : [first, second] } };
  }
  if (clockMark !== undefined)
    header.structuredData = { ...header.structuredData, timeQuality: { isSynced: "0" } };
  // With no colon here, the next word is a zone that we do not know, and stays in the message.
  const colon = cursor.take(":");
  cursor.skipSpaces();
  if (colon) readTag(cursor, header);
  return true;
}

/** Blanks at the end are padding from a format string. Those at the start are indentation, and stay. */
function readMessage({ text, at }: Cursor): string {
  let end = text.length;
  for (; end > at; end--) {
    const code = text.charCodeAt(end - 1);
    if (code !== 0x20 && code !== 0x09 && !isTerminator(code)) break;
  }
  return text.slice(at, end);
}
