import { Cursor, NONE } from "../cursor.js";
import { FACILITIES, SEVERITIES, type SyslogEvent, type TextEvent } from "../events.js";
import { decodeText, textEvent, withRaw } from "../text.js";
import { checkReceivedAt } from "../time/calendar.js";
import { Zone } from "../time/zone.js";
import { readRfc3164 } from "./rfc3164.js";
import { readRfc5424 } from "./rfc5424.js";
import type { Reception } from "./timestamp.js";

export interface SyslogOptions {
  /** Milliseconds since 1970, which give a year to dates that have none. The default is now. */
  receivedAt?: number;
  /** The IANA zone of times that name none. The default is the machine's. */
  timezone?: string;
}

const zones = new Map<string | undefined, Zone>();

/**
 * Parses one RFC 5424 or RFC 3164 message, with or without a priority. Anything else is a text event: only
 * bad options throw.
 *
 * @example
 * parseSyslog("<38>Mar  4 05:06:07 gate sshd[4021]: session opened", { timezone: "UTC" });
 */
export function parseSyslog(data: Uint8Array | string, options: SyslogOptions = {}): SyslogEvent | TextEvent {
  const { receivedAt = Date.now(), timezone } = options;
  checkReceivedAt(receivedAt);
  let zone = zones.get(timezone);
  if (zone === undefined) zones.set(timezone, (zone = new Zone(timezone)));

  const decoded = decodeText(data);
  const event = readSyslog({}, decoded.text, { receivedAt, zone });
  return event === undefined ? textEvent(decoded) : withRaw(event, decoded);
}

/** Adds a message's fields to `start`, which is left as it was if the text is not syslog. */
export function readSyslog<T extends object>(
  start: T,
  text: string,
  reception: Reception,
): (T & SyslogEvent) | undefined {
  const cursor = new Cursor(text);
  const priority = readPriority(cursor);
  const header = readRfc5424(cursor, reception) ?? readRfc3164(cursor, reception, priority !== undefined);
  if (header === undefined) return undefined;

  const event = start as T & SyslogEvent;
  event.format = "syslog";
  if (priority !== undefined) {
    event.facility = FACILITIES[priority >> 3];
    event.severity = SEVERITIES[priority & 7];
  }
  if (header.timestamp !== undefined) event.timestamp = header.timestamp;
  if (header.hostname !== undefined) event.hostname = header.hostname;
  if (header.app !== undefined) event.app = header.app;
  if (header.procId !== undefined) event.procId = header.procId;
  if (header.msgId !== undefined) event.msgId = header.msgId;
  if (header.structuredData !== undefined) event.structuredData = header.structuredData;
  event.message = header.message;
  return event;
}

function readPriority(cursor: Cursor): number | undefined {
  const priority = cursor.take("<") ? cursor.digits(1, 3) : NONE;
  return priority !== NONE && priority < FACILITIES.length * 8 && cursor.take(">")
    ? priority
    : cursor.rewind(0);
}
