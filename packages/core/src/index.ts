export type { Outcome, Receipt } from "@gopipes/channel/internal";
export type { Alarm } from "./alarm.js";
export type { PipeTraits } from "./base-pipe.js";
export type { CallOptions, Concurrency, ItemCalls, Limit } from "./calls.js";
export type { Item } from "./item.js";
export type { Key, KeyedOptions, KeyOf, KeyOption } from "./key.js";
export { Pipe, SinkPipe, SourcePipe } from "./pipe.js";
export * from "./pipeline.js";
export { SKIP } from "./skip.js";
