// The examples of the Go libraries that other packages cover, done as the guide's table says.
import { PassThrough, Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { BatchPipe } from "@gopipes/batch";
import { Channel, ChannelClosedError, select } from "@gopipes/channel";
import { ConverterPipe, FlatMapPipe } from "@gopipes/converter";
import { SKIP } from "@gopipes/core";
import { GeneratorPipe } from "@gopipes/generator";
import { collect, run } from "@gopipes/testing";
import { expect, test } from "vitest";
import { jsonLines, StreamReadPipe, StreamWritePipe, toReadable, toWritable } from "../src/index.js";

const numbers = () => StreamReadPipe.new(Readable.from("1\n2\n3\n"), jsonLines<number>());

test("two strings become JSON, and are read back to the end", async () => {
  const values = StreamReadPipe.new(
    toReadable(GeneratorPipe.from(["test1", "test2"]), jsonLines()),
    jsonLines(),
  );
  expect([await values.outChan.next(), await values.outChan.next(), await values.outChan.next()]).toEqual([
    { done: false, value: "test1" },
    { done: false, value: "test2" },
    { done: true, value: undefined },
  ]);
});

test("values that are written come out as JSON, and JSON that is written as values", async () => {
  const [bytes, values] = [new PassThrough(), new Channel(1)];
  await run(StreamWritePipe.new(bytes, jsonLines()), [2, 3]);
  expect(await text(bytes)).toBe("2\n3\n");
  await pipeline(["9\n"], toWritable(values, jsonLines()));
  expect(await collect(values)).toEqual([9]);
});

test("1, 2, 3 are read in batches of 2, and unbatched", async () => {
  expect(await collect(BatchPipe.newWithPipeline(numbers(), 2))).toEqual([[1, 2], [3]]);
  const batches = BatchPipe.newWithPipeline(numbers(), 2);
  expect(await collect(FlatMapPipe.newWithPipeline(batches, (batch) => batch))).toEqual([1, 2, 3]);
});

test("1, 2, 3 are written in batches of 2, the last one too", async () => {
  const [first, bytes] = [BatchPipe.new<number>(2), new PassThrough()];
  StreamWritePipe.newWithPipeline(first, bytes, jsonLines());
  await pipeline(Readable.from([1, 2, 3]), toWritable(first));
  expect(await text(bytes)).toBe("[1,2]\n[3]\n");
});

test("values are filtered and mapped as they are read, into an array or a map", async () => {
  const mapped = ConverterPipe.newWithPipeline(numbers(), (n) => (n >= 2 ? n + 1 : SKIP));
  expect(await toReadable(mapped).toArray()).toEqual([3, 4]);
  const map = new Map<number, number>();
  for await (const key of numbers()) map.set(key, key + 1);
  expect(Object.fromEntries(map)).toEqual({ 1: 2, 2: 3, 3: 4 });
});

test("an unbounded channel is a queue that can be written again once it is empty", () => {
  const queue = new Channel<string>(Infinity);
  for (const value of ["test1", "test2"]) {
    queue.trySend(value);
    expect([queue.tryReceive()?.value, queue.tryReceive()]).toEqual([value, undefined]);
  }
});

test("a channel of one is a notification that is given once, or cancelled", async () => {
  const [notified, cancelled] = [new Channel<string>(1), new Channel<string>(1)];
  notified.trySend("ready");
  notified.close();
  expect(await select({ notified, cancelled })).toMatchObject({ key: "notified", value: "ready" });
  await expect(notified.receive()).rejects.toThrow(ChannelClosedError);
  cancelled.close(new Error("never mind"));
  await expect(cancelled.receive()).rejects.toThrow("never mind");
});
