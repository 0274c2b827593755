export type { Outcome, Receipt } from "@gopipes/channel/internal";
export type { Alarm } from "./pipe/alarm.js";
export type { PipeTraits } from "./pipe/traits.js";
export type { ItemCalls } from "./calls/calls.js";
export type {
  AttemptContext,
  CallOptions,
  CallPolicy,
  CallRetry,
  Concurrency,
  Limit,
} from "./calls/options.js";
export type { Item } from "./items/item.js";
export type { Key, KeyedOptions, KeyOf, KeyOption } from "./key.js";
export { Pipe, SinkPipe, SourcePipe } from "./pipe/pipe.js";
export { sendAndConfirm } from "./items/send.js";
export * from "./pipeline.js";
export { SKIP } from "./skip.js";
export { TimeoutError } from "./timeout-error.js";
