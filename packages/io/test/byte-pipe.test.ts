import { once } from "node:events";
import { existsSync, mkdtempSync, readdirSync, readlinkSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable } from "node:stream";
import { buffer, text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { createGunzip, createGzip } from "node:zlib";
import { settle } from "@gopipes/testing";
import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { bytePipe, type BytePipeOptions, spillBuffer } from "../src/index.js";
import { cut, SEEDED, sizes } from "./cuts.js";
import { closed, drained, Recorder, written } from "./ends.js";

const dir = mkdtempSync(join(tmpdir(), "gopipes-io-"));
afterAll(() => rmSync(dir, { recursive: true }));

const KINDS: Record<string, (size: number) => BytePipeOptions> = {
  bounded: (capacity) => ({ capacity }),
  unbuffered: () => ({ capacity: 0 }),
  unbounded: () => ({ capacity: Infinity }),
  draining: (capacity) => ({ capacity, draining: true }),
  spilling: (memory) => ({ buffer: spillBuffer({ memory, dir }) }),
};

test.each(Object.entries(KINDS))("%s: a pipe gives the same bytes, however they are cut", async (_, kind) => {
  const bytes = fc.uint8Array({ size: "large" });
  await fc.assert(
    fc.asyncProperty(
      bytes,
      sizes,
      fc.integer({ min: 1, max: 400 }),
      fc.boolean(),
      async (all, by, size, piped) => {
        const { reader, writer } = bytePipe({ ...kind(size), initial: all.subarray(0, 3) });
        const slow = new Recorder();
        const [read] = await Promise.all([
          piped ? pipeline(reader, slow).then(() => Buffer.concat(slow.chunks)) : buffer(reader),
          pipeline(Readable.from(cut(all.subarray(3), by)), writer),
        ]);
        expect(read.equals(all)).toBe(true);
      },
    ),
    { ...SEEDED, numRuns: 50 },
  );
});

test("bytes keep their order as they move between memory and disk", async () => {
  const all = Buffer.alloc(900_000, "0123456789abcdefg");
  const size = fc.oneof(fc.integer({ min: 500, max: 9000 }), fc.integer({ min: 60_000, max: 140_000 }));
  await fc.assert(
    fc.asyncProperty(fc.array(size, { minLength: 1 }), fc.infiniteStream(fc.nat(3)), async (by, turns) => {
      const { reader, writer } = bytePipe({ buffer: spillBuffer({ memory: 70_000, dir }) });
      const read: Buffer[] = [];
      for (const chunk of cut(all, by)) {
        await new Promise((resolve) => writer.write(chunk, resolve));
        if (turns.next().value === 0) read.push(reader.read() ?? Buffer.of());
      }
      writer.end();
      expect(Buffer.concat([...read, await buffer(reader)]).equals(all)).toBe(true);
    }),
    { ...SEEDED, numRuns: 25 },
  );
});

test('an unbounded pipe never makes its writer wait: "abc" and "def" give "abcdef"', async () => {
  const { reader, writer } = bytePipe({ capacity: Infinity });
  expect([writer.write("abc"), writer.write("def")]).toEqual([true, true]);
  await once(writer.end(), "finish");
  expect(await text(reader)).toBe("abcdef");
});

test("a bounded pipe holds exactly its capacity", async () => {
  const { reader, writer } = bytePipe({ capacity: 4 });
  expect([writer.tryWrite("abc"), writer.tryWrite("de"), writer.write("def")]).toEqual([true, false, false]);
  expect(writer.buffered).toBe(4);
  const room = once(writer, "drain");
  expect(String(reader.read())).toBe("abc");
  await room;
  expect(writer.buffered).toBe(3);
});

test("a draining pipe takes the write that overfills it, refuses more until it is empty, then signals", async () => {
  const { reader, writer } = bytePipe({ capacity: 4, draining: true });
  let signals = 0;
  writer.on("drain", () => signals++);
  expect(["abc", "def", "g"].map((chunk) => writer.tryWrite(chunk))).toEqual([true, true, false]);
  expect(String(reader.read())).toBe("abc");
  await settle();
  expect([writer.buffered, signals, writer.tryWrite("g")]).toEqual([3, 0, false]);
  expect(String(reader.read())).toBe("def");
  await settle();
  expect([signals, writer.tryWrite("g")]).toEqual([1, true]);
});

test("the writer's error comes behind the buffered bytes", async () => {
  const { reader, writer } = bytePipe({ initial: "a" });
  const failure = new Error("cut off");
  writer.write("b");
  writer.destroy(failure);
  expect(await drained(reader)).toEqual(["a", "b", failure]);
});

test("a reader that waits for more than is left gets that, and then the error", async () => {
  const { reader, writer } = bytePipe();
  const read: string[] = [];
  reader.on("readable", () => read.push(String(reader.read(5) ?? "")));
  writer.write("abc");
  await settle();
  writer.destroy(new Error("cut off"));
  await expect(once(reader, "end")).rejects.toThrow("cut off");
  expect(read.join("")).toBe("abc");
});

test("a writer destroyed with no error is not taken for a good end", async () => {
  const { reader, writer } = bytePipe();
  writer.destroy();
  expect(await drained(reader)).toMatchObject([{ code: "EPIPE" }]);
});

test.each([new Error("enough"), undefined])("closing the reader with %s fails the writer", async (error) => {
  const { reader, writer } = bytePipe({ capacity: 1 });
  const waiting = written(writer, "abc");
  reader.destroy(error);
  expect(await waiting).toMatchObject(error ?? { code: "EPIPE" });
  expect(() => writer.tryWrite("d")).toThrow(error ?? "reader has been closed");
});

test("a reader that writes while it reads gets its bytes in order", async () => {
  const { reader, writer } = bytePipe({ capacity: 2 });
  let read = "";
  reader.on("data", (chunk) => {
    read += String(chunk);
    if (read === "a") writer.write(Buffer.from("bcd"));
  });
  await settle();
  writer.write(Buffer.from("a"));
  writer.end(Buffer.from("e"));
  await once(reader, "end");
  expect(read).toBe("abcde");
});

test("its ends fit stream.pipeline and zlib", async () => {
  const { reader, writer } = bytePipe({ capacity: 7 });
  const sending = pipeline(["Hello, ", "World!"], createGzip(), writer);
  expect(await pipeline(reader, createGunzip(), text)).toBe("Hello, World!");
  await sending;
});

function openSpillFiles() {
  const links = readdirSync("/proc/self/fd").map((fd) => `/proc/self/fd/${fd}`);
  return links.filter((link) => existsSync(link) && readlinkSync(link).startsWith(dir));
}

test.runIf(existsSync("/proc/self/fd"))("aborting leaves no spill file, open or on disk", async () => {
  const controller = new AbortController();
  const { reader, writer } = bytePipe({ buffer: spillBuffer({ memory: 0, dir }), signal: controller.signal });
  await written(writer, "x".repeat(100_000));
  expect(openSpillFiles()).toHaveLength(1);
  writer.write("y".repeat(100_000));
  controller.abort();
  await closed(reader);
  expect([openSpillFiles(), readdirSync(dir)]).toEqual([[], []]);
  expect(writer.errored).toMatchObject({ name: "AbortError" });
});

test("a buffer that fails, fails both ends", async () => {
  const { reader, writer } = bytePipe({ buffer: spillBuffer({ memory: 0, dir: join(dir, "missing") }) });
  expect(await written(writer, "x".repeat(100_000))).toMatchObject({ code: "ENOENT" });
  expect(await drained(reader)).toMatchObject([{ code: "ENOENT" }]);
});

test.each(["capacity", "draining", "initial", "buffer", "signal"])("a bad %s is refused by name", (name) => {
  expect(() => bytePipe({ [name]: -1 })).toThrow(`bytePipe ${name} must be`);
});
