import { PassThrough, Writable } from "node:stream";
import { text } from "node:stream/consumers";
import type { Pipeline } from "@gopipes/core";
import { conformance, run, settle, TrackedSource, VirtualClock } from "@gopipes/testing";
import { expect, test } from "vitest";
import { jsonLines, lines, StreamWritePipe } from "../src/index.js";
import { Recorder } from "./ends.js";

const destinations = new WeakMap<object, Recorder>();

test.each(
  conformance({
    create(prev: Pipeline<string>, options) {
      const destination = new Recorder();
      const pipe = StreamWritePipe.newWithPipeline(prev, destination, lines(), options);
      destinations.set(pipe, destination);
      return pipe;
    },
    item: (index) => `line ${index}`,
    badItem: "two\nlines",
    holds: 1024,
    written: (pipe) => destinations.get(pipe)!.texts.map((line) => line.trimEnd()),
    badArguments: {
      destination: (prev) => StreamWritePipe.newWithPipeline(prev, "out.txt" as never),
      codec: (prev) => StreamWritePipe.newWithPipeline(prev, new Recorder(), lines as never),
    },
  }),
)("$name", ({ run }) => run());

test("an item is acked when its write has completed, and naked if that fails", async () => {
  const [source, destination] = [TrackedSource.from([1, 2, 3]), new Recorder(true)];
  const sink = StreamWritePipe.newWithPipeline(source, destination, jsonLines(), { onDrop() {} });
  await settle();
  expect(source.outcomes).toEqual([[], [], []]);
  destination.release();
  await settle();
  expect(source.outcomes).toEqual([["ack"], [], []]);
  destination.release(new Error("disk full"));
  await expect(sink.done).rejects.toThrow("disk full");
  expect(source.outcomes).toEqual([["ack"], ["nak"], ["nak"]]);
});

test("a stalled stream holds the sender back", () => {
  const sink = StreamWritePipe.new(new Recorder(true));
  expect([1, 2, 3].map(() => sink.inChan.trySend(Buffer.alloc(40_000)))).toEqual([true, true, false]);
});

test("a failure before the sink destroys the stream, behind the items", async () => {
  const destination = new Recorder();
  const failure = new Error("cut off");
  const sink = StreamWritePipe.newWithPipeline(TrackedSource.from(["a"], { failure }), destination, lines());
  await expect(sink.done).rejects.toBe(failure);
  expect([destination.texts, destination.errored, destination.writableEnded]).toEqual([
    ["a\n"],
    failure,
    false,
  ]);
});

test("a stream that never finishes fails close() at its deadline", async () => {
  const clock = new VirtualClock();
  const destination = new Writable({ final() {} });
  const closing = StreamWritePipe.new(destination, lines(), { clock }).close({ timeout: 100 });
  await Promise.all([
    expect(closing).rejects.toThrow("stopped before its stream had finished"),
    settle().then(() => clock.advance(100)),
  ]);
  expect(destination.closed).toBe(true);
});

test("a stream that someone else ends fails the sink", async () => {
  const destination = new Recorder();
  const sink = StreamWritePipe.new(destination);
  destination.end();
  await expect(sink.done).rejects.toThrow("was ended while");
});

test("keepOpen leaves the stream open, and with no listener", async () => {
  const destination = new PassThrough();
  await run(StreamWritePipe.new(destination, jsonLines(), { keepOpen: true }), [2]);
  expect(destination.listenerCount("error")).toBe(0);
  await run(StreamWritePipe.new(destination, jsonLines()), [3]);
  expect(await text(destination)).toBe("2\n3\n");
});

test("a Web stream is written and closed, or left unlocked with keepOpen", async () => {
  const seen: unknown[] = [];
  const web = new WritableStream<number>({
    write: (n) => void seen.push(n),
    close: () => void seen.push("end"),
  });
  await run(StreamWritePipe.new<number>(web, undefined, { keepOpen: true }), [1]);
  await run(StreamWritePipe.new<number>(web), [2, 3]);
  expect(seen).toEqual([1, 2, 3, "end"]);
});

test("a Web stream's error fails the sink", async () => {
  const web = new WritableStream({ write: () => Promise.reject(new Error("refused")) });
  await expect(run(StreamWritePipe.new(web, lines(), { onDrop() {} }), ["a", "b"])).rejects.toThrow(
    "refused",
  );
});
