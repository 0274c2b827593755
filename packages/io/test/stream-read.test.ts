import { createReadStream } from "node:fs";
import { PassThrough, Readable } from "node:stream";
import { collect, conformance, settle } from "@gopipes/testing";
import { expect, test } from "vitest";
import { lines, StreamReadPipe } from "../src/index.js";

test.each(
  conformance({
    createSource: (items: string[], options) =>
      StreamReadPipe.new(Readable.from(items.map((item) => `${item}\n`)), lines(), options),
    item: (index) => `line ${index}`,
    badArguments: {
      stream: () => StreamReadPipe.new("input.txt" as never, lines()),
      codec: () => StreamReadPipe.new(new PassThrough(), lines as never),
    },
  }),
)("$name", ({ run }) => run());

const MIXED = Buffer.from("a\n\xff\ntoo long\nb", "latin1");

test("bad lines are dropped with their numbers, and the rest are sent", async () => {
  const drops: unknown[] = [];
  const pipe = StreamReadPipe.new(Readable.from([MIXED]), lines({ maxSize: 4 }), {
    onDrop: (_, reason, error) => drops.push([reason, error]),
  });
  expect(await collect(pipe)).toEqual(["a", "b"]);
  expect(drops).toMatchObject([
    ["error", { record: 2 }],
    ["too-large", { record: 3 }],
  ]);
  expect(pipe.stats()).toMatchObject({ received: 4, processed: 2, dropped: 2 });
});

test.each([MIXED, "a\ntoo long\nb"])('with onError "fail", the first bad line is the end', async (bytes) => {
  const stream = new PassThrough();
  stream.write(bytes);
  const pipe = StreamReadPipe.new(stream, lines({ maxSize: 4 }), { onError: "fail", onDrop() {} });
  expect(await pipe.outChan.receive()).toBe("a");
  await expect(pipe.outChan.receive()).rejects.toThrow("line 2");
  await expect(pipe.done).rejects.toThrow("line 2");
  expect(stream.destroyed).toBe(true);
});

test("a stream's failure comes behind its whole lines, and the torn one is not sent", async () => {
  const stream = new PassThrough();
  const pipe = StreamReadPipe.new(stream, lines());
  stream.write("a\nb\nto");
  stream.destroy(new Error("cut off"));
  expect(await collect(pipe, 2)).toEqual(["a", "b"]);
  await expect(pipe.outChan.receive()).rejects.toThrow("cut off");
});

test("a missing file fails the pipe", async () => {
  const pipe = StreamReadPipe.new(createReadStream(new URL("missing", import.meta.url)), lines());
  await expect(pipe.done).rejects.toThrow("ENOENT");
});

test("with no receiver, an endless stream is read only a little way", async () => {
  let reads = 0;
  const stream: Readable = new Readable({ read: () => stream.push(`${++reads}\n`.padStart(8192)) });
  const pipe = StreamReadPipe.new(stream, lines());
  await settle();
  expect(reads).toBeLessThan(30);
  await pipe.abort();
  expect(stream.closed).toBe(true);
});

test.each([false, true])("close() sends the whole lines in memory; keepOpen is %s", async (keepOpen) => {
  const stream = new PassThrough();
  const pipe = StreamReadPipe.new(stream, lines(), { keepOpen });
  stream.write("a\nb\nto");
  await pipe.close();
  expect(await collect(pipe)).toEqual(["a", "b"]);
  expect(stream.destroyed).toBe(!keepOpen);
});

test("a Web stream is read, and cancelled on abort", async () => {
  expect(await collect(StreamReadPipe.new(new Blob(["a\n", "b"]).stream(), lines()))).toEqual(["a", "b"]);
  let cancelled = false;
  const pipe = StreamReadPipe.new(
    new ReadableStream<number>({ start: (to) => to.enqueue(7), cancel: () => void (cancelled = true) }),
  );
  expect(await pipe.outChan.receive()).toBe(7);
  await pipe.abort();
  expect(cancelled).toBe(true);
});
