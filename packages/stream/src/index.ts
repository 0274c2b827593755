export type { Collector } from "./collector.js";
export * as Collectors from "./collectors.js";
export type { StreamDestination } from "./into.js";
export type { OperatorOptions, StreamOptions } from "./options.js";
export type { Selector } from "./selector.js";
export type { StreamSource } from "./sources.js";
export type { MapWithOptions } from "./stateful.js";
export { Stream } from "./stream.js";
export type { StreamWindow } from "./window.js";
