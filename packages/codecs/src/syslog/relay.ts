import { Buffer } from "node:buffer";
import { FACILITIES, type Params, SEVERITIES, type SyslogEvent } from "../events.js";
import { formatEvent } from "../format-event.js";
import { setOwn } from "../records.js";
import { legacyBytesOf } from "../scan/legacy.js";
import { isScanned } from "../scanned-event.js";
import { senderOf } from "../sender.js";
import { isTimestamp, writeStructuredData, writeSyslog } from "./encode.js";
import { asWord, EXACT_HEADER, HEADER_WORDS } from "./exact-header.js";

type Members = Readonly<Record<string, unknown>>;
type Head = Omit<SyslogEvent, "format" | "message">;

const HOST_AND_PORT = /^\S+:\d+$/;

/**
 * Writes any event, or any other value that JSON can hold, as one RFC 5424 message. A missing time becomes
 * `receivedAt`, and a missing host the sender's address. It gives bytes for a message that did not come as UTF-8.
 *
 * @throws TypeError as `formatEvent` does.
 * @example
 * relaySyslog({ source: "192.0.2.7:514", message: "up" }); // <13>1 - 192.0.2.7 - - - - up
 */
export function relaySyslog(value: unknown): string | Uint8Array {
  const event = isScanned(value) ? value.toJSON() : value;
  if (typeof event === "string") return writeSyslog({ message: event }, "");
  if (!isRecord(event)) return writeSyslog({ message: formatEvent(event) }, "");

  const head = headOf(event);
  const { format, message, raw } = event;
  const isMessage = typeof message === "string" && format !== "statsd";
  const elements = (isMessage ? elementsOf(event, head) : "") + fitWords(head, event);
  const bytes = isMessage && typeof raw === "string" && legacyBytesOf(message, Buffer.from(raw, "base64"));
  if (!bytes) return writeSyslog({ ...head, message: isMessage ? message : contentOf(event) }, elements);
  return Buffer.concat([Buffer.from(`${writeSyslog({ ...head, message: "" }, elements)} `), bytes]);
}

function isRecord(value: unknown): value is Members {
  if (typeof value !== "object" || value === null || Symbol.iterator in value) return false;
  return typeof (value as Members).toJSON !== "function";
}

/** Whether a member says how an event came. In a program's own object, the same name may mean something else. */
function isEnvelope(event: Members, name: string): boolean {
  return (name === "receivedAt" || name === "source" || name === "raw") && "receivedAt" in event;
}

/** The members that are what a header's field must be. */
function headOf(event: Members): Head {
  const head: Head = {};
  const facility = FACILITIES.find((each) => each === event.facility);
  const severity = SEVERITIES.find((each) => each === event.severity);
  const timestamp = timeOf(event.timestamp) ?? timeOf(event.receivedAt);
  if (facility) head.facility = facility;
  if (severity) head.severity = severity;
  if (timestamp) head.timestamp = timestamp;
  for (const field of HEADER_WORDS) {
    const word = event[field];
    if (typeof word === "string" ? word !== "" : typeof word === "number") head[field] = String(word);
  }
  return head;
}

function timeOf(time: unknown): string | undefined {
  const text: unknown = time instanceof Date ? time.toJSON() : time;
  return typeof text === "string" && isTimestamp(text) ? text : undefined;
}

/** Gives `head` a host, and words that a header can hold. The result has those that had to change. */
function fitWords(head: Head, { source }: Members): string {
  if (head.hostname === undefined && typeof source === "string" && HOST_AND_PORT.test(source))
    head.hostname = senderOf({ source });
  let exact: Params | undefined;
  for (const field of HEADER_WORDS) {
    const word = head[field];
    if (word === undefined || word === asWord(word)) continue;
    // The encoder has an element of its own for an app with spaces.
    if (field === "app" && word.replaceAll(" ", "_") === asWord(word)) continue;
    (exact ??= {})[field] = word;
    head[field] = asWord(word);
  }
  return exact ? writeStructuredData({ [EXACT_HEADER]: exact }) : "";
}

/** All that the header and the message do not have, as structured data. */
function elementsOf(event: Members, head: Head): string {
  let text = "";
  let others: Record<string, unknown> | undefined;
  for (const name of Object.keys(event)) {
    const member = event[name];
    if (member === undefined || name === "format" || name === "message" || isEnvelope(event, name)) continue;
    if (name === "timestamp" ? member === head.timestamp : Object.hasOwn(head, name)) continue;
    // A receiver can read them from the message again.
    if (name === "fields" && event.format === "syslog") continue;
    if (name === "structuredData" && isRecord(member) && Object.values(member).every(isRecord))
      for (const [id, params] of Object.entries(member)) text += elementOf(id, params as Members);
    else if ((name === "fields" || name === "extra") && isRecord(member)) text += elementOf(name, member);
    else setOwn((others ??= {}), name, member);
  }
  return others ? text + elementOf("event", others) : text;
}

function elementOf(id: string, members: Members): string {
  const params: Params = {};
  for (const [name, value] of Object.entries(members))
    if (value !== undefined) setOwn(params, name, isParam(value) ? value : formatEvent(value));
  // oxlint-disable-next-line no-control-regex
  return writeStructuredData({ [id]: params }, (_, name) => name.replace(/^$|[\0- =\]"]/g, "_"));
}

/** An array stands for a name that repeats. */
function isParam(value: unknown): value is string | string[] {
  if (!Array.isArray(value)) return typeof value === "string";
  return value.length > 1 && value.every((each) => typeof each === "string");
}

/** For an event with no message of its own. */
function contentOf(event: Members): string {
  const members = Object.entries(event).filter(([name]) => !isEnvelope(event, name));
  const isOnlyData = event.format === "json" && event.data !== undefined && members.length === 2;
  return formatEvent(isOnlyData ? event.data : Object.fromEntries(members));
}
