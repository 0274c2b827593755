export type { Outcome, Receipt } from "@gopipes/channel/internal";
export type { Alarm } from "./pipe/alarm.js";
export type { PipeTraits } from "./pipe/base-pipe.js";
export type { CallOptions, Concurrency, ItemCalls, Limit } from "./pipe/calls.js";
export type { Item } from "./items/item.js";
export type { Key, KeyedOptions, KeyOf, KeyOption } from "./key.js";
export { Pipe, SinkPipe, SourcePipe } from "./pipe/pipe.js";
export * from "./pipeline.js";
export { SKIP } from "./skip.js";
