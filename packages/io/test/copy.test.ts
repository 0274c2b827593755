import { PassThrough, Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { settle } from "@gopipes/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { copy, type CopyProgress, readAhead } from "../src/index.js";
import { cut, SEEDED, sizes } from "./cuts.js";
import { closed, drained, Recorder } from "./ends.js";

test("a copy gives the same bytes, in writes from minRead to bufferSize", async () => {
  const small = fc.integer({ min: 1, max: 12 });
  await fc.assert(
    fc.asyncProperty(
      fc.uint8Array({ size: "medium" }),
      sizes,
      small,
      small,
      small,
      async (all, by, buffers, a, b) => {
        const [minRead, bufferSize] = [Math.min(a, b), Math.max(a, b)];
        const destination = new Recorder();
        const count = await copy(Readable.from(cut(all, by)), destination, { buffers, bufferSize, minRead });
        const { chunks, writableFinished } = destination;
        expect([count, Buffer.concat(chunks), writableFinished]).toEqual([
          all.length,
          Buffer.from(all),
          true,
        ]);
        expect(chunks.filter(({ length }) => length > bufferSize)).toEqual([]);
        expect(chunks.slice(0, -1).filter(({ length }) => length < minRead)).toEqual([]);
      },
    ),
    SEEDED,
  );
});

test("it reads ahead of a slow writer, as far as its buffers, and reports progress", async () => {
  const destination = new Recorder(true);
  const reports: CopyProgress[] = [];
  const copying = copy(Readable.from(cut("x".repeat(100), [2])), destination, {
    buffers: 5,
    bufferSize: 2,
    onProgress: (progress) => reports.push(progress),
  });
  await settle();
  destination.gated = false;
  destination.release();
  await copying;
  // Five buffers, the write under way, and the chunk that waits for room.
  expect([reports[0], reports.at(-1)]).toEqual([
    { read: 14, written: 2 },
    { read: 100, written: 100 },
  ]);
});

test("if the source fails, what it gave is written first", async () => {
  const [source, destination] = [new PassThrough(), new Recorder()];
  const copying = copy(source, destination, { buffers: 1, bufferSize: 2 });
  source.write("abcde");
  source.destroy(new Error("cut off"));
  await expect(copying).rejects.toThrow("cut off");
  expect([destination.texts.join(""), destination.writableEnded, destination.closed]).toEqual([
    "abcde",
    false,
    true,
  ]);
});

test.each([
  ["an idle source", ""],
  ["a stalled write", "abc"],
])("a failure or an abort ends a copy with %s", async (_, bytes) => {
  for (const how of ["failure", "abort"]) {
    const [source, destination, controller] = [new PassThrough(), new Recorder(true), new AbortController()];
    const copying = copy(source, destination, { signal: controller.signal });
    source.write(bytes);
    await settle();
    if (how === "abort") controller.abort(new Error(how));
    else destination.destroy(new Error(how));
    await expect(copying).rejects.toThrow(how);
    expect([source.closed, destination.closed]).toEqual([true, true]);
  }
});

test("keepOpen lets several copies share a destination", async () => {
  const destination = new PassThrough();
  await copy(Readable.from("a"), destination, { keepOpen: true });
  await copy(new Blob(["b"]).stream(), destination);
  expect(await text(destination)).toBe("ab");
});

test("readAhead reads with no reader, and gives the bytes before a failure", async () => {
  const source = Readable.from(["a", "b"]);
  const reader = readAhead(source);
  await closed(source);
  expect(await text(reader)).toBe("ab");

  const failing = new PassThrough();
  const ahead = readAhead(failing, { capacity: 1 });
  failing.write("ab");
  failing.destroy(new Error("cut off"));
  const seen = await drained(ahead);
  expect([seen.pop(), seen.join("")]).toEqual([new Error("cut off"), "ab"]);
});

test("destroying readAhead's reader destroys its source", async () => {
  const source = new PassThrough();
  await closed(readAhead(source).destroy());
  expect(source.destroyed).toBe(true);
});
