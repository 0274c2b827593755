export type { JetStreamOptions, JetStreamStatus } from "./link.js";
export { type JetStreamRecord, JetStreamSink, type JetStreamSinkOptions } from "./sink.js";
export { JetStreamSource, type JetStreamSourceOptions } from "./source.js";
export type { JetStreamMessage } from "./unsettled.js";
