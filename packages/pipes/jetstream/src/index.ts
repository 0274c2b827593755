export { checkGroup, checkSubject } from "./names.js";
export { checkServers } from "./servers.js";
export { type JetStreamRecord, JetStreamSink, type JetStreamSinkOptions } from "./sink.js";
export { JetStreamSource, type JetStreamSourceOptions } from "./source.js";
export type { JetStreamMessage, JetStreamOptions, JetStreamStatus } from "./types.js";
