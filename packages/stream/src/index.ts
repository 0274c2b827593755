export type { Collector } from "./collector.js";
export * as Collectors from "./collectors.js";
export type { StreamDestination } from "./into.js";
export type {
  MapOptions,
  MergeMapOptions,
  OperatorOptions,
  StreamOptions,
  SwitchMapOptions,
} from "./options.js";
export type { Selector } from "./selector.js";
export type { StreamSource } from "./sources.js";
export type { MapWithOptions } from "./stateful.js";
export { Stream } from "./stream.js";
export type { TerminalOptions } from "./terminal-options.js";
export type { StreamWindow } from "./window.js";
