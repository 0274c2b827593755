import { FACILITIES, SEVERITIES, type SyslogEvent, type TextEvent } from "../events.js";
import { type FieldsReader, fieldsReader, type Parser } from "../fields/index.js";
import * as ascii from "../scan/ascii.js";
import { Cursor } from "../scan/cursor.js";
import * as look from "../scan/look.js";
import { Scan, scanText } from "../scan/scan.js";
import { Text } from "../scan/text.js";
import { toEvent } from "../scan/to-event.js";
import { keyword, KINDS, LABELS } from "../scan/words.js";
import { checkReceivedAt } from "../time/calendar.js";
import { Zone } from "../time/zone.js";
import { decodeByParts } from "./encoding.js";
import type { Header } from "./header.js";
import { skipOctetCount } from "./octet-count.js";
import { scanRfc3164 } from "./rfc3164.js";
import { scanRfc5424 } from "./rfc5424.js";
import type { Reception } from "./timestamp.js";

const { GREATER, isDigit, LESS } = ascii;
const { byteAt, digitAt } = look;

export interface SyslogOptions {
  /** Milliseconds since 1970, which give a year to dates that have none. The default is now. */
  receivedAt?: number;
  /** The IANA zone of times that name none. The default is the machine's. */
  timezone?: string;
  /** The forms in which to look for `fields` inside the message. The default is none. */
  parse?: readonly Parser[];
}

/** What a datagram is read with. */
export interface Context extends Reception {
  readFields: FieldsReader | undefined;
}

const FACILITY_WORDS = FACILITIES.map(keyword);
const SEVERITY_WORDS = SEVERITIES.map(keyword);

const zones = new Map<string | undefined, Zone>();

/**
 * Parses one RFC 5424 or RFC 3164 message, with or without a priority. Anything else is a text event: only
 * bad options throw.
 *
 * @example
 * parseSyslog("<38>Mar  4 05:06:07 gate sshd[4021]: session opened", { timezone: "UTC" });
 */
export function parseSyslog(data: Uint8Array | string, options: SyslogOptions = {}): SyslogEvent | TextEvent {
  const { receivedAt = Date.now(), timezone, parse } = options;
  checkReceivedAt(receivedAt);
  let zone = zones.get(timezone);
  if (zone === undefined) zones.set(timezone, (zone = new Zone(timezone)));

  const text = Text.of(data);
  return toEvent(scanSyslog(text, { receivedAt, zone, readFields: fieldsReader(parse) }) ?? scanText(text));
}

/** Gives nothing if the text is not syslog. */
export function scanSyslog(sent: Text, context: Context): Scan | undefined {
  const text = sent.raw
    ? decodeByParts(sent, sent.raw, (draft) => scanHeader(draft, context)?.message!.start)
    : sent;
  const header = scanHeader(text, context);
  if (header === undefined) return undefined;
  const { priority } = header;
  // prettier-ignore
  return new Scan(text, [
    LABELS.format, KINDS.syslog,
    LABELS.facility, priority === undefined ? undefined : FACILITY_WORDS[priority >> 3],
    LABELS.severity, priority === undefined ? undefined : SEVERITY_WORDS[priority & 7],
    LABELS.timestamp, header.timestamp,
    LABELS.hostname, header.hostname,
    LABELS.app, header.app,
    LABELS.procId, header.procId,
    LABELS.msgId, header.msgId,
    LABELS.structuredData, header.structuredData,
    LABELS.message, header.message,
    LABELS.fields, context.readFields?.(text, header.message!, header.app),
  ]);
}

function scanHeader(text: Text, reception: Reception): Header | undefined {
  const cursor = new Cursor(text);
  if (isDigit(cursor.code)) skipOctetCount(cursor);
  const priority = readPriority(cursor);
  return scanRfc5424(cursor, reception, priority) ?? scanRfc3164(cursor, reception, priority);
}

function readPriority(cursor: Cursor): number | undefined {
  if (!cursor.sees(LESS)) return undefined;
  const { bytes, end } = cursor;
  const start = cursor.at + 1;
  let at = start;
  let priority = 0;
  for (let digit; at < start + 3 && (digit = digitAt(bytes, at, end)) >= 0; at++)
    priority = priority * 10 + digit;
  if (at === start || priority >= FACILITY_WORDS.length * 8 || byteAt(bytes, at, end) !== GREATER)
    return undefined;
  cursor.moveTo(at + 1);
  return priority;
}
