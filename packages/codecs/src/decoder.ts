import { inspect } from "node:util";
import { detect } from "./detect.js";
import type { IngestEvent, Rejected } from "./events.js";
import { fieldsReader, type Parser } from "./fields/index.js";
import { scanJson } from "./json/parse.js";
import { reject, type Scan, scanText } from "./scan/scan.js";
import { Text } from "./scan/text.js";
import { eventOf, Scanned, type ScannedEvent } from "./scanned-event.js";
import { scanStatsd } from "./statsd/parse.js";
import { type Context, scanSyslog } from "./syslog/parse.js";
import { checkReceivedAt } from "./time/calendar.js";
import { Zone } from "./time/zone.js";

/** What `createDecoder` takes as its `format`. */
export const FORMATS = ["auto", "syslog", "statsd", "json", "text"] as const;
export type Format = (typeof FORMATS)[number];

export interface DecoderOptions {
  /** With `"auto"`, the default, each datagram's format is detected and nothing is rejected. */
  format?: Format;
  /** The IANA zone of syslog times that name none. The default is the machine's. */
  timezone?: string;
  /** The forms in which to look for `fields` inside a syslog message. The default is none. */
  parse?: readonly Parser[];
}

/** What a decoder needs of a packet. Its events keep no reference to `data`, but a scanner's do. */
export interface Datagram {
  readonly data: Uint8Array;
  readonly address: { readonly host: string; readonly port: number };
  /** Milliseconds since 1970. */
  readonly receivedAt: number;
}

/** Gives at least one event or rejection for any bytes, in the order in which they were sent. */
export type Decoder = (packet: Datagram) => Array<IngestEvent | Rejected>;

/** A decoder that leaves the events' fields in the datagram. */
export type Scanner = (packet: Datagram) => Array<ScannedEvent | Rejected>;

const SCANNERS: Record<Format, (text: Text, context: Context) => Scan[]> = {
  auto(text, context) {
    const syslog = scanSyslog(text, context);
    return syslog === undefined ? detect(text) : [syslog];
  },
  syslog: (text, context) => [
    scanSyslog(text, context) ?? reject(text, "syslog", "no syslog priority or header"),
  ],
  statsd: scanStatsd,
  json: scanJson,
  text: (text) => [scanText(text)],
};

/**
 * Makes the function that turns a datagram into events.
 *
 * @example
 * const decode = createDecoder({ format: "syslog", timezone: "Europe/Berlin" });
 * for (const item of decode(packet)) console.log(formatEvent(item));
 */
export function createDecoder(options: DecoderOptions = {}): Decoder {
  const scan = scannerOf(options);
  return (packet) => scan(packet).map((found) => eventOf(found, packet));
}

/**
 * As `createDecoder`, for events that are only to be written. A `FileAppendPipe` takes them as they are, and no
 * object or string is made for their fields.
 *
 * @example
 * const events = FlatMapPipe.newWithPipeline(udp, createScanner());
 */
export function createScanner(options: DecoderOptions = {}): Scanner {
  const scan = scannerOf(options);
  return (packet) => {
    const scans = scan(packet);
    return scans.length === 1 ? [itemOf(scans[0]!, packet)] : scans.map((found) => itemOf(found, packet));
  };
}

function itemOf(scan: Scan, packet: Datagram): ScannedEvent | Rejected {
  return scan.isRejection ? eventOf<Rejected>(scan, packet) : new Scanned(scan, packet);
}

function scannerOf({ format = "auto", timezone, parse }: DecoderOptions): (packet: Datagram) => Scan[] {
  if (!FORMATS.includes(format)) {
    throw new RangeError(`format must be one of ${FORMATS.join(", ")}, got ${inspect(format)}`);
  }
  const zone = new Zone(timezone);
  const readFields = fieldsReader(parse);
  const scan = SCANNERS[format];
  return ({ data, receivedAt }) => {
    checkReceivedAt(receivedAt);
    return scan(Text.of(data), { receivedAt, zone, readFields });
  };
}
