import { PassThrough, Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { settle, VirtualClock } from "@gopipes/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { batchReader, batchWriter } from "../src/index.js";
import { cut, SEEDED, sizes } from "./cuts.js";
import { closed, drained, Recorder, written } from "./ends.js";

test('"Hello, World!" in batches of 5 gives "Hello", ", Wor", "ld!"', async () => {
  const batches = ["Hello", ", Wor", "ld!"];
  expect(await drained(batchReader(Readable.from("Hello, World!"), 5, { maxWait: 10_000 }))).toEqual(batches);
  const destination = new Recorder();
  await pipeline(["Hello, World!"], batchWriter(destination, 5, { maxWait: 10_000 }));
  expect([destination.texts, destination.writableFinished]).toEqual([batches, true]);
});

test("the batches are the same, however the bytes are cut", async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.uint8Array({ size: "medium" }),
      sizes,
      fc.integer({ min: 1, max: 30 }),
      async (all, by, size) => {
        expect(await batchReader(Readable.from(cut(all, by)), size).toArray()).toEqual(cut(all, [size]));
        const destination = new Recorder();
        await pipeline(Readable.from(cut(all, by)), batchWriter(destination, size));
        expect(destination.chunks).toEqual(cut(all, [size]));
      },
    ),
    SEEDED,
  );
});

test.each(["reader", "writer"])("the %s's wait runs from a batch's first byte", async (side) => {
  const clock = new VirtualClock();
  const options = { maxWait: 100, clock };
  const destination = new Recorder();
  const input = side === "reader" ? new PassThrough() : batchWriter(destination, 5, options);
  if (input instanceof PassThrough) batchReader(input, 5, options).pipe(destination);
  await clock.advance(500);
  for (const [chunk, wait] of [
    ["a", 60],
    ["b", 39],
  ] as const) {
    input.write(chunk);
    await settle();
    await clock.advance(wait);
  }
  expect(destination.texts).toEqual([]);
  await clock.advance(1);
  await settle();
  expect([destination.texts, clock.timers]).toEqual([["ab"], []]);
});

test("a source's error comes behind its bytes", async () => {
  const source = new PassThrough();
  const reader = batchReader(source, 2);
  const failure = new Error("cut off");
  source.write("abc");
  source.destroy(failure);
  expect(await drained(reader)).toEqual(["ab", "c", failure]);
});

test("finish() closes the source, and gives the bytes that were in no batch", async () => {
  const source = new PassThrough();
  const reader = batchReader(source, 5, { maxWait: 10_000 });
  const reading = drained(reader);
  source.write("Hello, W");
  await settle();
  expect(String(await reader.finish())).toBe(", W");
  expect([await reading, source.closed]).toEqual([["Hello"], true]);
});

test("flush() resolves when the destination has taken the bytes", async () => {
  const destination = new Recorder(true);
  const writer = batchWriter(destination, 5);
  let flushed = false;
  writer.write("ab");
  void writer.flush().then(() => (flushed = true));
  await settle();
  expect([destination.texts, flushed]).toEqual([["ab"], false]);
  destination.release();
  await settle();
  expect(flushed).toBe(true);
});

test("the writer's first error is given to every later write and flush", async () => {
  const destination = new Recorder(true);
  const writer = batchWriter(destination, 2).on("error", () => {});
  const failure = new Error("disk full");
  const first = written(writer, "abcd");
  destination.release(failure);
  expect(await first).toBe(failure);
  await closed(writer);
  expect(await written(writer, "e")).toBe(failure);
  await expect(writer.flush()).rejects.toBe(failure);
  expect(destination.texts).toEqual(["ab"]);
});

test("one large write of tiny batches does not overflow the stack", async () => {
  const destination = new PassThrough().resume();
  await pipeline([Buffer.alloc(50_000)], batchWriter(destination, 1));
  expect(destination.writableFinished).toBe(true);
});
