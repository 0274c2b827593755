export { SKIP } from "@gopipes/core";
export { type Convert, type ConverterOptions, ConverterPipe } from "./converter.js";
export { type Expand, FlatMapPipe } from "./flat-map.js";
export { type Transform, TransformPipe } from "./transform.js";
export { TypeConverterPipe } from "./type-converter.js";
