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
  /** The bytes in base64, when they are not UTF-8. */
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

export type IngestEvent = Origin & (SyslogEvent | TextEvent);

/** A datagram, or one line of it, that is not in the format that was asked for. */
export interface Rejected extends Origin {
  format: "syslog" | "statsd" | "json";
  /** The cause. It never quotes the sender. */
  rejected: string;
  /** The text that was rejected. */
  message: string;
  /** The bytes in base64, when they are not UTF-8. */
  raw?: string;
}

/** Tells a decoder's rejections from its events. */
export function isRejected(item: unknown): item is Rejected {
  return typeof item === "object" && item !== null && "rejected" in item && typeof item.rejected === "string";
}
