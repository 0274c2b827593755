/* oxlint-disable no-control-regex -- a header must hold no control characters */
import { textRule, unencodable } from "../encodable.js";
import { FACILITIES, SEVERITIES, type SyslogEvent } from "../events.js";
import { listParams } from "../records.js";
import { Cursor } from "../scan/cursor.js";
import { BYTE_ORDER_MARK, Text } from "../scan/text.js";
import { Zone } from "../time/zone.js";
import { HEADER_WORDS } from "./exact-header.js";
import { SPACED_APP, withoutSpaces } from "./spaced-app.js";
import { scanNumericStamp } from "./timestamp.js";

const RFC_3339 = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:\d\d)$/;
// RFC 3339 names its zone and year, so this is never consulted.
const NO_RECEPTION = { receivedAt: 0, zone: new Zone(undefined) };

const word = textRule('one word other than "-"', /^-?$|[\0- \x7f]/);
const name = textRule('one word without =, ] or "', /^$|[\0- \x7f=\]"]/);

/**
 * Writes an event as one RFC 5424 datagram. A missing priority becomes `user.notice`, as RFC 3164 asks of
 * a relay.
 *
 * @throws RangeError for a field that the header cannot hold, such as a host name with a space.
 * @example
 * encodeSyslog({ severity: "err", app: "shop", message: "no stock" }); // <11>1 - - shop - - - no stock
 */
export function encodeSyslog(event: Omit<SyslogEvent, "format">): string {
  return writeSyslog(event, "");
}

/** `elements` are written already, and follow the event's own. */
export function writeSyslog(event: Omit<SyslogEvent, "format">, elements: string): string {
  const { facility = "user", severity = "notice", message } = event;
  if (typeof message !== "string") throw unencodable("message", "a string", message);
  const spaced = typeof event.app === "string" && event.app.includes(" ") ? event.app : undefined;
  const fields = spaced === undefined ? event : { ...event, app: withoutSpaces(spaced) };
  const lastElement = spaced === undefined ? "" : writeStructuredData({ [SPACED_APP]: { name: spaced } });
  const header = [
    `<${code("facility", FACILITIES, facility) * 8 + code("severity", SEVERITIES, severity)}>1`,
    writeTimestamp(event.timestamp),
    ...HEADER_WORDS.map((field) => (fields[field] === undefined ? "-" : word(field, fields[field]))),
    writeStructuredData(event.structuredData ?? {}) + elements + lastElement || "-",
  ].join(" ");
  if (message === "") return header;
  // A receiver takes one mark off the front.
  return `${header} ${message.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : ""}${message}`;
}

function code(field: string, keywords: readonly string[], keyword: string): number {
  const index = keywords.indexOf(keyword);
  if (index < 0) throw unencodable(field, `one of ${keywords.join(", ")}`, keyword);
  return index;
}

export function isTimestamp(text: string): boolean {
  return RFC_3339.test(text) && scanNumericStamp(new Cursor(Text.of(text)), NO_RECEPTION) !== undefined;
}

function writeTimestamp(timestamp: string | undefined): string {
  if (timestamp === undefined) return "-";
  if (isTimestamp(timestamp)) return timestamp;
  throw unencodable("timestamp", "a time such as 2026-03-04T05:06:07.123Z", timestamp);
}

/** `asName` gives an id or a name as it is to be written. */
export function writeStructuredData(
  elements: NonNullable<SyslogEvent["structuredData"]>,
  asName: (field: string, text: string) => string = name,
): string {
  let text = "";
  for (const [id, params] of Object.entries(elements)) {
    text += `[${asName("a structuredData id", id)}`;
    for (const [key, value] of listParams(params)) {
      if (typeof value !== "string") throw unencodable("a structuredData value", "a string", value);
      text += ` ${asName("a structuredData name", key)}="${value.replace(/["\\\]]/g, "\\$&")}"`;
    }
    text += "]";
  }
  return text;
}
