export { HTTPError } from "./error.js";
export type { HTTPSinkOptions, HTTPSinkStats, HTTPSinkTLS } from "./options.js";
export { HTTPSink } from "./sink.js";
