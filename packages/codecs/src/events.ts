/** Syslog's facilities, in the order of their codes. */
// prettier-ignore
export const FACILITIES = [
  "kern", "user", "mail", "daemon", "auth", "syslog", "lpr", "news",
  "uucp", "cron", "authpriv", "ftp", "ntp", "audit", "alert", "clock",
  "local0", "local1", "local2", "local3", "local4", "local5", "local6", "local7",
] as const;

/** Syslog's severities, in the order of their codes. */
export const SEVERITIES = ["emerg", "alert", "crit", "err", "warning", "notice", "info", "debug"] as const;

export type Facility = (typeof FACILITIES)[number];
export type Severity = (typeof SEVERITIES)[number];

/** Names and their values, with an array where a name repeats. */
export type Params = Record<string, string | string[]>;

export interface SyslogEvent {
  format: "syslog";
  facility?: Facility;
  severity?: Severity;
  /** ISO 8601 in UTC, with as many decimals as the sender gave. */
  timestamp?: string;
  hostname?: string;
  app?: string;
  procId?: string;
  msgId?: string;
  structuredData?: Record<string, Params>;
  message: string;
  /** What the `parse` option found inside `message`. */
  fields?: Record<string, JsonValue>;
  /** The bytes in base64, when they are not UTF-8. */
  raw?: string;
}

interface StatsdFields {
  format: "statsd";
  name: string;
  /** A bare tag has the value `""`. */
  tags?: Params;
  /** The line's other fields by their prefix, such as `c` (container) and `T` (time). */
  extensions?: Params;
  /** The line's bytes in base64, when they are not UTF-8. */
  raw?: string;
}

export interface StatsdMetric extends StatsdFields {
  type: "counter" | "gauge" | "timer" | "histogram" | "distribution";
  values: number[];
  /** A gauge's values are changes, not levels: they were sent with a sign. */
  delta?: true;
  sampleRate?: number;
}

export interface StatsdSet extends StatsdFields {
  type: "set";
  values: [string];
  sampleRate?: number;
}

/** What DogStatsD calls an event. Its title is the `name`. */
export interface StatsdNotice extends StatsdFields {
  type: "event";
  message: string;
}

export interface StatsdCheck extends StatsdFields {
  type: "check";
  message?: string;
  /** OK, warning, critical or unknown. */
  status: 0 | 1 | 2 | 3;
}

export type StatsdEvent = StatsdMetric | StatsdSet | StatsdNotice | StatsdCheck;

/** An integer that a `number` cannot hold exactly is a `bigint`. */
export type JsonValue =
  | null
  | boolean
  | number
  | bigint
  | string
  | JsonValue[]
  | { [key: string]: JsonValue };

export interface JsonEvent {
  format: "json";
  data: JsonValue;
  /** The bytes in base64, when they are not UTF-8. */
  raw?: string;
}

export interface GelfEvent {
  format: "gelf";
  severity?: Severity;
  /** ISO 8601 in UTC, with as many decimals as the sender gave. */
  timestamp?: string;
  hostname?: string;
  message: string;
  fullMessage?: string;
  /** The members whose names open with `_`, without it. */
  fields?: Record<string, JsonValue>;
  /** The members that no field takes, such as `facility`, or a `level` that is no severity. */
  extra?: Record<string, JsonValue>;
  /** The message's bytes in base64, joined and inflated, when they are not UTF-8. */
  raw?: string;
}

export interface TextEvent {
  format: "text";
  message: string;
  /** The bytes in base64, when they are not UTF-8. */
  raw?: string;
}

/** When a datagram came, and from where. */
export interface Origin {
  /** ISO 8601 in UTC, to the millisecond. */
  receivedAt: string;
  /** `host:port`, with an IPv6 host in brackets. */
  source: string;
}

export type IngestEvent = Origin & (SyslogEvent | StatsdEvent | JsonEvent | GelfEvent | TextEvent);

/** A datagram, or one line of it, that is not in the format that was asked for. */
export interface Rejection {
  format: "syslog" | "statsd" | "json" | "gelf";
  /** The cause. It never quotes the sender. */
  rejected: string;
  /** The text that was rejected. */
  message: string;
  /** The bytes in base64, when they are not UTF-8, or were compressed or in chunks. */
  raw?: string;
}

export type Rejected = Origin & Rejection;

/** Tells rejections from events. */
export function isRejected(item: unknown): item is Rejection {
  return typeof item === "object" && item !== null && "rejected" in item && typeof item.rejected === "string";
}

/** One for all, as a stack trace costs more than a parse. The cause is in the item. */
const NOT_IN_FORMAT = new Error("it is not in the format that was asked for");

/**
 * Gives an event back, and throws for a rejection. As a converter, it sends rejections to that pipe's `onDrop`.
 *
 * @example
 * ConverterPipe.newWithPipeline(decoded, requireEvent, { onDrop: (item) => console.error(item) });
 */
export function requireEvent(item: IngestEvent | Rejected): IngestEvent {
  if (isRejected(item)) throw NOT_IN_FORMAT;
  return item;
}
