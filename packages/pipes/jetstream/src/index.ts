export { type JetStreamRecord, JetStreamSink, type JetStreamSinkOptions } from "./sink.js";
export { JetStreamSource, type JetStreamSourceOptions } from "./source.js";
export type { JetStreamMessage, JetStreamOptions, JetStreamStatus } from "./types.js";
