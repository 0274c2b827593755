// A GELF message's JSON, as an event.
import { type JsonValue, SEVERITIES } from "../events.js";
import { formatEvent } from "../format-event.js";
import { JsonScanner } from "../json/scanner.js";
import { setOwn } from "../records.js";
import { Parsed, Scan } from "../scan/scan.js";
import type { Text } from "../scan/text.js";
import { KINDS, LABELS } from "../scan/words.js";
import { isWritable } from "../time/calendar.js";
import { isoText } from "../time/iso.js";

type Members = Record<string, JsonValue>;

const SECONDS = /^(\d+)(?:\.(\d+))?$/;
const WRITTEN_TIME = /"timestamp"\s*:\s*(\d+\.\d+)\s*[,}]/g;

/** Gives the event, or the cause of its rejection. A member that no field can take is kept in `extra`. */
export function scanMessage(text: Text): Scan | string {
  const scanner = new JsonScanner(text);
  const document = scanner.document();
  if (document === undefined) return scanner.cause;
  const members = document.valueIn(text);
  if (typeof members !== "object" || members === null || Array.isArray(members))
    return "the JSON is not an object";

  const hostname = textOf(members.host);
  const fullMessage = textOf(members.full_message);
  const message = messageOf(members.short_message ?? undefined, fullMessage);
  if (message === undefined) return "there is no short_message";
  const severity = severityOf(members.level);
  const timestamp = timestampOf(members.timestamp, text);
  const taken = new Map([
    ["version", ""],
    ["host", hostname],
    ["short_message", message],
    ["full_message", fullMessage],
    ["level", severity],
    ["timestamp", timestamp],
  ]);

  let fields: Members | undefined;
  let extra: Members | undefined;
  for (const name of Object.keys(members)) {
    if (name.startsWith("_")) setOwn<JsonValue>((fields ??= {}), name.slice(1), members[name]!);
    else if (taken.get(name) === undefined) setOwn<JsonValue>((extra ??= {}), name, members[name]!);
  }
  // prettier-ignore
  return new Scan(text, [
    LABELS.format, KINDS.gelf,
    LABELS.severity, severity,
    LABELS.timestamp, timestamp,
    LABELS.hostname, hostname,
    LABELS.message, message,
    LABELS.fullMessage, fullMessage,
    LABELS.fields, fields && new Parsed(fields),
    LABELS.extra, extra && new Parsed(extra),
  ]);
}

function textOf(value: JsonValue | undefined): string | undefined {
  return typeof value === "string" ? value : undefined;
}

/** gelf-pro sends whatever value it is given to log, and logstash-gelf leaves out an empty text. */
function messageOf(short: JsonValue | undefined, full: string | undefined): string | undefined {
  if (short === undefined) return full === undefined ? undefined : "";
  return textOf(short) ?? formatEvent(short);
}

/** Java's clients send the digit as text. */
function severityOf(level: JsonValue | undefined): string | undefined {
  const code = typeof level === "string" && /^\d$/.test(level) ? Number(level) : level;
  return typeof code === "number" ? SEVERITIES[code] : undefined;
}

function timestampOf(time: JsonValue | undefined, text: Text): string | undefined {
  const digits = typeof time === "number" ? asWritten(time, text) : textOf(time);
  const [, seconds, decimals = ""] = SECONDS.exec(digits ?? "") ?? [];
  return seconds !== undefined && isWritable(Number(seconds))
    ? isoText(Number(seconds), decimals)
    : undefined;
}

/** A double has lost the zeros at the end of the decimals, and any nanoseconds. */
function asWritten(time: number, text: Text): string {
  for (const [, digits] of text.string.matchAll(WRITTEN_TIME)) if (Number(digits) === time) return digits!;
  return String(time);
}
