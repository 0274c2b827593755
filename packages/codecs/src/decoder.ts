import { inspect } from "node:util";
import { detect } from "./detect.js";
import type { IngestEvent, JsonEvent, Rejected, Rejection, StatsdEvent, TextEvent } from "./events.js";
import { readJson } from "./json/parse.js";
import { Origins } from "./origins.js";
import { readStatsd } from "./statsd/parse.js";
import { readSyslog } from "./syslog/parse.js";
import { type Decoded, decodeText, reject, textEvent, withRaw } from "./text.js";
import { Zone } from "./time/zone.js";

/** What `createDecoder` takes as its `format`. */
export const FORMATS = ["auto", "syslog", "statsd", "json", "text"] as const;
export type Format = (typeof FORMATS)[number];

export interface DecoderOptions {
  /** With `"auto"`, the default, each datagram's format is detected and nothing is rejected. */
  format?: Format;
  /** The IANA zone of syslog times that name none. The default is the machine's. */
  timezone?: string;
}

/** What a decoder needs of a packet. It keeps no reference to `data`. */
export interface Datagram {
  readonly data: Uint8Array;
  readonly address: { readonly host: string; readonly port: number };
  /** Milliseconds since 1970. */
  readonly receivedAt: number;
}

/** Gives at least one event or rejection for any bytes, in the order in which they were sent. */
export type Decoder = (packet: Datagram) => Array<IngestEvent | Rejected>;

type Reader = (decoded: Decoded) => Array<StatsdEvent | JsonEvent | TextEvent | Rejection>;

const OTHER_THAN_SYSLOG: Record<Format, Reader> = {
  auto: detect,
  syslog: (decoded) => [reject("syslog", "no syslog priority or header", decoded)],
  statsd: readStatsd,
  json: readJson,
  text: (decoded) => [textEvent(decoded)],
};

/**
 * Makes the function that turns a datagram into events.
 *
 * @example
 * const decode = createDecoder({ format: "syslog", timezone: "Europe/Berlin" });
 * for (const item of decode(packet)) console.log(formatEvent(item));
 */
export function createDecoder({ format = "auto", timezone }: DecoderOptions = {}): Decoder {
  if (!FORMATS.includes(format)) {
    throw new RangeError(`format must be one of ${FORMATS.join(", ")}, got ${inspect(format)}`);
  }
  const zone = new Zone(timezone);
  const origins = new Origins();
  const maybeSyslog = format === "auto" || format === "syslog";
  const readOther = OTHER_THAN_SYSLOG[format];

  return (packet) => {
    const receivedAt = origins.time(packet.receivedAt);
    const source = origins.source(packet.address.host, packet.address.port);
    const decoded = decodeText(packet.data);
    if (maybeSyslog) {
      const event = readSyslog({ receivedAt, source }, decoded.text, { receivedAt: packet.receivedAt, zone });
      if (event !== undefined) return [withRaw(event, decoded)];
    }
    return readOther(decoded).map((item) => Object.assign({ receivedAt, source }, item));
  };
}
