import type { Pipeline } from "@gopipes/core";
import { installed } from "@gopipes/test-support/installed";
import { newSubject, sharedServer } from "@gopipes/test-support/nats";
import { conformance } from "@gopipes/testing";
import { describe, test } from "vitest";
import { JetStreamSink, JetStreamSource } from "../src/index.js";
import { textOf } from "./reports.js";

describe.runIf(installed("nats-server"))("conformance", () => {
  const nats = sharedServer();
  const subjects = new WeakMap<object, string>();
  const item = (index: number) => `item ${index}`;

  test.each(
    conformance({
      create(prev: Pipeline<string>, options) {
        const subject = newSubject();
        const sink = JetStreamSink.newWithPipeline(prev, nats.url, subject, { ...options, window: 4 });
        subjects.set(sink, subject);
        return sink;
      },
      item,
      timekeepers: ["@nats-io"],
      written: (sink) => nats.stored(subjects.get(sink)!),
      holds: 4,
      badItem: "x".repeat(2 ** 20),
      badArguments: {
        url: (prev) => JetStreamSink.newWithPipeline(prev, "http://127.0.0.1", "a"),
        subject: (prev) => JetStreamSink.newWithPipeline(prev, nats.url, "a.*"),
        window: (prev) => JetStreamSink.newWithPipeline(prev, nats.url, "a", { window: 0 }),
        id: (prev) => JetStreamSink.newWithPipeline(prev, nats.url, "a", { id: "a" as never }),
        env: (prev) => JetStreamSink.newWithPipeline(prev, nats.url, "a", { env: 1 as never }),
        onStatus: (prev) => JetStreamSink.newWithPipeline(prev, nats.url, "a", { onStatus: 1 as never }),
      },
    }),
  )("the sink keeps $name", ({ run }) => run());

  test.each(
    conformance({
      createSource: async (items: string[], options) =>
        JetStreamSource.new(nats.url, await nats.streamWith(items), options),
      item,
      timekeepers: ["@nats-io"],
      view: textOf,
      endless: true,
      badArguments: {
        url: () => JetStreamSource.new("", "a"),
        subject: () => JetStreamSource.new(nats.url, "a..b"),
        group: () => JetStreamSource.new(nats.url, "a", { group: "a.b" }),
        prefetch: () => JetStreamSource.new(nats.url, "a", { prefetch: 0 }),
        ackWait: () => JetStreamSource.new(nats.url, "a", { ackWait: 1 }),
      },
    }),
  )("the source keeps $name", ({ run }) => run());
});
