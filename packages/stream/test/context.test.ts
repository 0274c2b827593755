import { AsyncLocalStorage } from "node:async_hooks";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { BroadcastPipe } from "@gopipes/fan";
import { context, trace } from "@opentelemetry/api";
import { AsyncLocalStorageContextManager } from "@opentelemetry/context-async-hooks";
import {
  BasicTracerProvider,
  InMemorySpanExporter,
  SimpleSpanProcessor,
} from "@opentelemetry/sdk-trace-base";
import { expect, onTestFinished, test } from "vitest";
import { Stream } from "../src/index.js";

const NAMES = ["a", "b", "c", "d"];

test("long streams that take turns each run in the context in which they were consumed", async () => {
  const storage = new AsyncLocalStorage<string>();
  const run = (name: string) => {
    const seen = new Set<unknown>();
    const note = () => void seen.add(storage.getStore());
    const stream = Stream.from(Array(50_000).keys()).tap(note).buffer(8).tap(note, { concurrency: 2 });
    return storage.run(name, () => stream.forEach(note)).then(() => [...seen]);
  };
  expect(await Promise.all(NAMES.map(run))).toEqual(NAMES.map((name) => [name]));
});

test("with OpenTelemetry, concurrent requests that each run a Stream keep their own spans", async () => {
  context.setGlobalContextManager(new AsyncLocalStorageContextManager().enable());
  onTestFinished(() => context.disable());
  const exporter = new InMemorySpanExporter();
  const tracer = new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }).getTracer(
    "test",
  );

  // One source for all, which waits until every request has its branch.
  const shared = BroadcastPipe.new<number>();
  let requests = 0;
  const server = createServer(({ url = "" }, response) => {
    void tracer.startActiveSpan(url, async (span) => {
      const streaming = Stream.from(shared.branch())
        .flatMap((n) => [n, n])
        .map(async (n) => (n % 1000 === 0 && tracer.startSpan(`work for ${url}`).end(), n), {
          concurrency: 4,
        })
        .filter(() => trace.getActiveSpan() !== span)
        .toArray();
      if (++requests === NAMES.length) void Stream.from(Array(5000).keys()).into(shared);
      const strays = await streaming;
      span.end();
      response.end(String(strays.length));
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());

  const { port } = server.address() as AddressInfo;
  const ask = async (name: string) => (await fetch(`http://127.0.0.1:${port}/${name}`)).text();
  expect(await Promise.all(NAMES.map(ask))).toEqual(["0", "0", "0", "0"]);
  const spans = exporter.getFinishedSpans();
  for (const name of NAMES) {
    const { spanId } = spans.find((span) => span.name === `/${name}`)!.spanContext();
    const children = spans.filter((span) => span.parentSpanContext?.spanId === spanId);
    expect(children.map((span) => span.name)).toEqual(Array(10).fill(`work for /${name}`));
  }
});
