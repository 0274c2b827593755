export * from "@gopipes/buffer";
export * from "@gopipes/channel";
export * from "@gopipes/converter";
export * from "@gopipes/core";
export * from "@gopipes/fan";
export * from "@gopipes/generator";
export * from "@gopipes/null-consume";
export { TrackedSource } from "@gopipes/testing";
