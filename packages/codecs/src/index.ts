export { createDecoder, FORMATS } from "./decoder.js";
export type { Datagram, Decoder, DecoderOptions, Format } from "./decoder.js";
export { isRejected } from "./events.js";
export type { Facility, IngestEvent, Rejected, Severity, SyslogEvent, TextEvent } from "./events.js";
export { formatEvent } from "./format-event.js";
export { parseSyslog, type SyslogOptions } from "./syslog/parse.js";
