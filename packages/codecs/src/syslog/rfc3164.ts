// The old format has no grammar that senders keep, so each part is taken only where it is plainly that part.
// Every repetition in these patterns is bounded, and each is tried at one position only.
import type { Cursor } from "../cursor.js";
import { isTerminator } from "../text.js";
import { Header } from "./header.js";
import { readNamedStamp, readNumericStamp, type Reception } from "./timestamp.js";

const NAME = /[\w\u00c0-\u024f][\w\u00c0-\u024f.-]{0,254}/.source;
const IPV6 = /[\da-fA-F]{0,4}:[\da-fA-F]{0,4}:[\da-fA-F:.]{0,34}(?:[\da-fA-F]|(?<=::))(?:%[\w.-]{1,16})?/
  .source;
const HOSTNAME = new RegExp(`(?:${NAME}|${IPV6})(?= )`, "y");
const LOG_LEVEL = /(?:TRACE|DEBUG|INFO|NOTICE|WARN|WARNING|ERROR|SEVERE|CRITICAL|FATAL) /y;
const UNKNOWN_ZONE = / (?=(?:[ABCGI]ST|[AC]DT)[ :]|[A-Z]{3,5}: %)/y;

// A number is a device's counter and a leading `%` marks its message code: neither names a program.
const APP = /(?!\d{1,20}:)(-?[\w\u00c0-\uffff/.(@$][^\s:[\]="';|{}<>]{0,127})/.source;
// `app[pid]:`, `app[123] `, `app [123]:` and `app: `.
const TAG = new RegExp(
  String.raw`${APP}(?:\[([^\s[\]]{0,128})\]:|\[(\d{1,10})\](?![^ ])| \[(\d{1,10})\]:|:(?![^ \t])) ?`,
  "y",
);
// `app:text` and `app 1.4.1: text`, which are trusted only after a host. `CEF:0|`, URLs, paths and
// `fe80::1` are not tags.
const LOOSE_TAG =
  /([a-zA-Z][\w./-]{1,47})(?::(?=[^\d\s/\\:]|\d{1,20}(?: |$))| (?=\d{1,3}\.\d{1,3}(?:\.\d{1,3})?: ))/y;

// `51: router: 000123: *`, as switches and routers put before the time stamp. Every part may be missing.
const DEVICE_PREFIX = new RegExp(
  String.raw`(?:(\d{1,10}): |: ?)?(?:(?!\d{1,10}:)(${NAME}): )?(?:(\d{1,10}): )?([*.])?`,
  "y",
);
const DEVICE_CODE = /(?=(?: [A-Z]{3,5})?: %)/y;
const LONE_COUNTER = /(\d{1,10}): (?=(?:.{0,128} )?%[A-Z])/y;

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
  if (colon || !cursor.skip(UNKNOWN_ZONE)) {
    cursor.skipSpaces();
    if (!colon) header.hostname = readHostname(cursor);
    readTag(cursor, header);
  }
  header.message = readMessage(cursor);
  return header;
}

function readHostname(cursor: Cursor): string | undefined {
  const start = cursor.at;
  if (cursor.skip(LOG_LEVEL) || !cursor.skip(HOSTNAME)) return cursor.rewind(start);
  const hostname = cursor.since(start);
  cursor.take(" ");
  if (cursor.peek(1) === 0x20 && cursor.take(":")) cursor.take(" ");
  return hostname;
}

function readTag(cursor: Cursor, header: Header): void {
  const start = cursor.at;
  cursor.skipSpaces();
  const tag = cursor.match(TAG) ?? (header.hostname === undefined ? undefined : cursor.match(LOOSE_TAG));
  if (tag === undefined) return cursor.rewind(start);
  header.app = tag[1];
  header.procId = tag[2] || tag[3] || tag[4];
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
  // With no counter, `name: ` before a time is a program's tag unless a message code follows.
  if (
    timestamp === undefined ||
    (counter === undefined && hostname !== undefined && !cursor.skip(DEVICE_CODE))
  ) {
    cursor.rewind(start);
    const sequenceId = cursor.match(LONE_COUNTER)?.[1];
    if (sequenceId !== undefined) header.structuredData = { meta: { sequenceId } };
    return sequenceId !== undefined;
  }

  header.timestamp = timestamp;
  header.hostname = hostname;
  const [first, second] = [counter, secondCounter].filter((count) => count !== undefined);
  if (first !== undefined) {
    header.structuredData = { meta: { sequenceId: second === undefined ? first : [first, second] } };
  }
  if (clockMark !== undefined)
    header.structuredData = { ...header.structuredData, timeQuality: { isSynced: "0" } };
  const colon = cursor.take(":");
  cursor.skipSpaces();
  // With no colon here, the next word is a zone that we do not know, and stays in the message.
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
