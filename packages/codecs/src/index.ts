export { createDecoder, createScanner, FORMATS } from "./decoder.js";
export type { Datagram, Decoder, DecoderOptions, Format, Scanner } from "./decoder.js";
export { createEventKey } from "./event-key.js";
export { isRejected, requireEvent } from "./events.js";
export type {
  Facility,
  GelfEvent,
  IngestEvent,
  JsonEvent,
  JsonValue,
  Rejected,
  Rejection,
  Severity,
  StatsdEvent,
  SyslogEvent,
  TextEvent,
} from "./events.js";
export { parseFields, type Parser, PARSERS } from "./fields/index.js";
export { formatEvent } from "./format-event.js";
export { type ChunkArrival, type ChunkLoss, GelfChunks } from "./gelf/chunks.js";
export { gelfChunkCount, gelfWrappingOf } from "./gelf/header.js";
export { parseJson } from "./json/parse.js";
export { isScanned, type ScannedEvent, scannedMetric } from "./scanned-event.js";
export { senderOf } from "./sender.js";
export { batchStatsd } from "./statsd/batch.js";
export { encodeStatsd } from "./statsd/encode.js";
export { parseStatsd } from "./statsd/parse.js";
export type { ScannedMetric } from "./statsd/scanned-metric.js";
export { relayStatsd } from "./statsd/relay.js";
export { encodeSyslog } from "./syslog/encode.js";
export { parseSyslog, type SyslogOptions } from "./syslog/parse.js";
export { relaySyslog } from "./syslog/relay.js";
export { isTornEvent } from "./torn-event.js";
