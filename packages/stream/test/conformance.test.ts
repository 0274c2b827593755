// The stages that the stream has of its own keep the rules of every pipe.
import type { Pipeline } from "@gopipes/core";
import { conformance } from "@gopipes/testing";
import { describe, test } from "vitest";
import { IterableSegment } from "../src/iterable-segment.js";
import { map } from "../src/operators.js";
import { Segment } from "../src/segment.js";
import { StatefulPipe } from "../src/stateful.js";
import { WindowPipe } from "../src/window.js";
import { failAt } from "./kinds.js";

const item = (index: number) => index;
const checked = failAt(-1);

describe.each(
  Object.entries({
    "fused operators": conformance({
      create: (prev: Pipeline<number>, { probes, ...options }) =>
        Segment.after(prev, {
          operators: [map(checked), map((n: number) => probes!.call().then(() => n))],
          isSink: false,
          options,
        }),
      item,
      badItem: -1,
    }),
    "an iterable": conformance({
      createSource: (items: number[], options) =>
        IterableSegment.reading(items, { operators: [map(checked)], isSink: false, options }),
      item,
    }),
    mapWith: conformance({
      create: (prev: Pipeline<number>, { probes, ...options }) =>
        StatefulPipe.after(
          prev,
          { setup: () => 0, fn: (n) => probes!.call().then(() => checked(n)) },
          { ...options, concurrency: 2, dispose: probes!.cleanUp },
        ),
      item,
      holds: 4,
      badItem: -1,
    }),
    window: conformance({
      create: (prev: Pipeline<number>, options) => WindowPipe.after(prev, { before: 2, after: 0 }, options),
      item,
      view: (window) => window.item,
    }),
  }),
)("%s", (_, checks) => {
  test.each(checks)("$name", ({ run }) => run());
});
