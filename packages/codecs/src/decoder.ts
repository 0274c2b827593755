import { inspect } from "node:util";
import { detect } from "./detect.js";
import type { IngestEvent, Rejected } from "./events.js";
import { fieldsReader, type Parser } from "./fields/index.js";
import { GelfChunks } from "./gelf/chunks.js";
import { GelfReader, isWrapped } from "./gelf/reader.js";
import { scanJson } from "./json/parse.js";
import { reject, type Scan, scanText } from "./scan/scan.js";
import { Text } from "./scan/text.js";
import { eventOf, Scanned, type ScannedEvent } from "./scanned-event.js";
import { scanStatsd } from "./statsd/parse.js";
import { type Context, scanSyslog } from "./syslog/parse.js";
import { checkReceivedAt } from "./time/calendar.js";
import { Zone } from "./time/zone.js";

/** What `createDecoder` takes as its `format`. */
export const FORMATS = ["auto", "syslog", "statsd", "json", "text", "gelf"] as const;
export type Format = (typeof FORMATS)[number];

export interface DecoderOptions {
  /** With `"auto"`, the default, each datagram's format is detected and nothing is rejected. */
  format?: Format;
  /** The IANA zone of syslog times that name none. The default is the machine's. */
  timezone?: string;
  /** The forms in which to look for `fields` inside a syslog message. The default is none. */
  parse?: readonly Parser[];
  /** Where GELF's chunks wait. By default the decoder has its own, which warns of the first loss of each kind. */
  chunks?: GelfChunks;
}

/** What a decoder needs of a packet. Its events keep no reference to `data`, but a scanner's do. */
export interface Datagram {
  readonly data: Uint8Array;
  readonly address: { readonly host: string; readonly port: number };
  /** Milliseconds since 1970. */
  readonly receivedAt: number;
  /** Set by `GelfChunks`: `data` is a GELF message that came in chunks. */
  readonly joined?: boolean;
}

/**
 * Gives at least one event or rejection for any bytes, in the order in which they were sent. The exception is a GELF
 * chunk, which gives none unless it completes its message.
 */
export type Decoder = (packet: Datagram) => Array<IngestEvent | Rejected>;

/** A decoder that leaves the events' fields in the datagram. */
export type Scanner = (packet: Datagram) => Array<ScannedEvent | Rejected>;

const SCANNERS: Record<Exclude<Format, "gelf">, (text: Text, context: Context) => Scan[]> = {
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

function scannerOf(options: DecoderOptions): (packet: Datagram) => Scan[] {
  const { format = "auto", timezone, parse, chunks = new GelfChunks() } = options;
  if (!FORMATS.includes(format)) {
    throw new RangeError(`format must be one of ${FORMATS.join(", ")}, got ${inspect(format)}`);
  }
  if (typeof chunks?.add !== "function")
    throw new TypeError(`chunks must be a GelfChunks, got ${inspect(chunks)}`);
  const zone = new Zone(timezone);
  const readFields = fieldsReader(parse);
  const gelf = new GelfReader(chunks);
  const scan = format === "gelf" ? undefined : SCANNERS[format];
  const detects = format === "auto";
  return (packet) => {
    const { data, receivedAt } = packet;
    checkReceivedAt(receivedAt);
    if (scan === undefined) return gelf.scan(packet);
    const unwrapped = detects && isWrapped(packet) ? gelf.detect(packet) : undefined;
    return unwrapped ?? scan(Text.of(data), { receivedAt, zone, readFields });
  };
}
