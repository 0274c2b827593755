// Switches and routers. Their counters, and the mark of an unset clock, go to the elements that RFC 5424 has for them.
import { COLON } from "../../scan/ascii.js";
import type { Cursor } from "../../scan/cursor.js";
import { Members } from "../../scan/scan.js";
import { Header } from "../header.js";
import { HOST_NAME } from "../host.js";
import { scanTag } from "../tag.js";
import { type Reception, scanNamedStamp, scanNumericStamp } from "../timestamp.js";

const PREFIX = new RegExp(
  String.raw`(?:(\d{1,10}): |: ?)?(?:(?!\d{1,10}:)(${HOST_NAME}): )?(?:(\d{1,10}): )?([*.])?`,
  "y",
);
const MESSAGE_CODE = /(?=(?: [A-Z]{3,5})?: %)/y;
const LONE_COUNTER = /(\d{1,10}): (?=(?:.{0,128} )?%[A-Z])/y;

/** `51: router: 000123: *Mar  1 00:00:07: `. Every part before the time may be missing. */
export function scanCiscoHeader(cursor: Cursor, reception: Reception): Header | undefined {
  const [, counter, hostname, secondCounter, clockMark] = cursor.match(PREFIX) ?? [];
  const header = new Header();
  header.timestamp = scanNamedStamp(cursor, reception) ?? scanNumericStamp(cursor, reception);
  if (header.timestamp === undefined) return undefined;
  // With no counter, `name: ` before a time is a program's tag unless a message code follows.
  if (counter === undefined && hostname !== undefined && !cursor.match(MESSAGE_CODE)) return undefined;

  header.hostname = hostname;
  for (const count of [counter, secondCounter])
    if (count !== undefined) note(header, "meta", "sequenceId", count);
  if (clockMark !== undefined) note(header, "timeQuality", "isSynced", "0");
  const colon = cursor.take(COLON);
  cursor.skipSpaces();
  // With no colon here, the next word is a zone that we do not know, and stays in the message.
  if (colon) scanTag(cursor, header);
  return header;
}

/** `51: %FAN-5-OK: `, from a device that sends no time. */
export function scanLoneCounter(cursor: Cursor): Header | undefined {
  const counter = cursor.match(LONE_COUNTER)?.[1];
  return counter === undefined ? undefined : note(new Header(), "meta", "sequenceId", counter);
}

function note(header: Header, id: string, name: string, value: string): Header {
  (header.structuredData ??= new Members()).add(id, new Members().add(name, value));
  return header;
}
