import type { Pipeline } from "@gopipes/core";
import { folder } from "@gopipes/test-support/folder";
import { conformance } from "@gopipes/testing";
import { test } from "vitest";
import { SpoolPipe } from "../src/index.js";

const checks = conformance({
  create: (prev: Pipeline<unknown>, options) =>
    SpoolPipe.newWithPipeline(prev, folder(), { ...options, maxBytes: 1000 }),
  item: (index): unknown => ({ index, padding: "x".repeat(80) }),
  badItem: () => {},
  holds: 10,
  stores: true,
  timekeepers: ["lmdb"],
  patience: 20_000,
  badArguments: {
    dir: (prev) => SpoolPipe.newWithPipeline(prev, ""),
    maxBytes: (prev) => SpoolPipe.newWithPipeline(prev, folder(), { maxBytes: 0 }),
  },
});
for (const { name, run } of checks) test(name, run);
