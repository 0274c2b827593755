import { execFileSync, spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import type { Pipeline } from "@gopipes/core";
import { folder } from "@gopipes/test-support/folder";
import { hasDevFull } from "@gopipes/test-support/machine";
import { runs } from "@gopipes/test-support/runs";
import { conformance, feed, settle, TrackedSource, VirtualClock } from "@gopipes/testing";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { FileAppendPipe, type FileRecord, type SelfWriting } from "../src/index.js";

const read = (path: string) => fs.readFileSync(path, "utf8");
const numbered = (count: number) => Array.from({ length: count }, (_, n) => `line ${n}\n`);
const hasPrlimit = spawnSync("prlimit", ["--version"]).status === 0;

async function append(path: string | number, records: Array<FileRecord | SelfWriting>, options = {}) {
  const file = FileAppendPipe.new<FileRecord | SelfWriting>(path, options);
  await feed(file, records);
  return file.close();
}

/** The contents of the files in `dir`, oldest first: the rotated ones by name, then `out`. */
function rotated(dir: string) {
  const names = fs.readdirSync(dir).filter((name) => name !== "out");
  return [...names.sort(), "out"].map((name) => read(join(dir, name)));
}

const paths = new WeakMap<object, string>();
test.each(
  conformance({
    create(prev: Pipeline<string>, options) {
      const path = join(folder(), "out");
      const file = FileAppendPipe.newWithPipeline(prev, path, options);
      paths.set(file, path);
      return file;
    },
    item: (index) => `line ${index}`,
    written: (file) => read(paths.get(file)!).split("\n").slice(0, -1),
    holds: 4096,
    badItem: 5 as never,
    badArguments: {
      path: (prev) => FileAppendPipe.newWithPipeline(prev, ""),
      rotate: (prev) => FileAppendPipe.newWithPipeline(prev, 1, { rotate: 10 }),
      sync: (prev) => FileAppendPipe.newWithPipeline(prev, 1, { sync: "yes" as never }),
      "no such file or directory": (prev) => FileAppendPipe.newWithPipeline(prev, join(folder(), "a/b")),
    },
  }),
)("$name", ({ run }) => run());

test("text, bytes and data each get a newline, unless they end with one", async () => {
  const path = join(folder(), "out");
  const long = "€".repeat(400_000);
  await append(path, [
    "é",
    "b\n",
    "",
    Buffer.from("c"),
    { data: Buffer.from("d\n") },
    long,
    new Uint8Array(),
  ]);
  expect(read(path)).toBe(`é\nb\n\nc\nd\n${long}\n\n`);
});

const writing = (text: string): SelfWriting => ({
  writeTo(view, at) {
    const bytes = Buffer.from(text);
    if (at + bytes.length <= view.byteLength) bytes.copy(new Uint8Array(view.buffer, view.byteOffset + at));
    return at + bytes.length;
  },
});

test("a record that writes itself gets the room that it asks for, and a newline", async () => {
  const path = join(folder(), "out");
  const texts = ["é", "", "x".repeat(2 ** 19 - 4), "y".repeat(2 ** 20), "last"];
  await append(path, [...texts.map(writing), "text", writing("ended\n")]);
  expect(read(path) === [...texts, "text", "ended", ""].join("\n")).toBe(true);
});

test("a record that knows only that it has run out of room is asked a few times", async () => {
  const path = join(folder(), "out");
  const size = 3 * 2 ** 20;
  let calls = 0;
  const writeTo: SelfWriting["writeTo"] = (view, at) => {
    if (++calls > 10) throw new Error("asked too often");
    if (at + size > view.byteLength) return view.byteLength + 1;
    new Uint8Array(view.buffer, view.byteOffset + at, size).fill(0x78);
    return at + size;
  };
  await append(path, ["before", { writeTo }]);
  expect(read(path) === `before\n${"x".repeat(size)}\n`).toBe(true);
});

test.each<[string, SelfWriting["writeTo"]]>([
  ["no end", () => undefined as never],
  ["an end before its start", (_, at) => at - 1],
  [
    "an error",
    (view, at) => {
      view.setUint8(at, 0x21);
      throw new Error("half way");
    },
  ],
])("a record whose writeTo gives %s is dropped alone", async (_, writeTo) => {
  const path = join(folder(), "out");
  const onDrop = vi.fn();
  await append(path, ["before", { writeTo }, "after"], { onDrop });
  expect(read(path)).toBe("before\nafter\n");
  expect(onDrop).toHaveBeenCalledExactlyOnceWith({ writeTo }, "error", expect.any(Error));
});

test("any mix of records is written whole, and rotated only between two", async () => {
  const text = fc.constantFrom("", "\n", "a", "b\n", "c\nd", "é", "😀", "\ud800", "x".repeat(9000));
  const record = fc.oneof(
    { arbitrary: text, weight: 5 },
    text.map((value) => Buffer.from(value)),
  );
  const check = async (records: (string | Buffer)[]) => {
    const dir = folder();
    const file = FileAppendPipe.new(join(dir, "out"), { rotate: 1, clock: new VirtualClock() });
    await feed(file, records);
    await file.close();
    expect(rotated(dir)).toEqual(records.map((value) => String(Buffer.from(value)).replace(/\n?$/, "\n")));
  };
  await fc.assert(fc.asyncProperty(fc.array(record, { minLength: 1, maxLength: 6 }), check), {
    seed: 3,
    numRuns: runs(200),
  });
});

test("a lone record is written after a millisecond, and then no timer is left", async () => {
  const path = join(folder(), "out");
  const clock = new VirtualClock();
  const file = FileAppendPipe.new(path, { clock });
  await file.inChan.send("alone");
  await clock.advance(1);
  expect(read(path)).toBe("alone\n");
  expect(file.stats()).toMatchObject({ processed: 1, held: 0 });
  expect(clock.timers).toEqual([]);
  await file.close();
});

test.each([
  { sync: undefined, receipt: true, waits: true },
  { sync: undefined, receipt: false, waits: false },
  { sync: true, receipt: false, waits: true },
  { sync: false, receipt: true, waits: false },
])(
  "with sync $sync and receipt $receipt, waiting for the disk is $waits",
  async ({ sync, receipt, waits }) => {
    const path = join(folder(), "out");
    vi.useFakeTimers();
    try {
      const file = receipt
        ? FileAppendPipe.newWithPipeline(TrackedSource.from(["a"], { end: false }), path, { sync })
        : FileAppendPipe.new<string>(path, { sync });
      if (!receipt) file.inChan.trySend("a");
      await settle();
      vi.advanceTimersByTime(1);
      expect([read(path), file.stats().held]).toEqual(["a\n", waits ? 1 : 0]);
      expect((await file.close()).stages.at(-1)).toMatchObject({ processed: 1 });
    } finally {
      vi.useRealTimers();
    }
  },
);

test("a path that cannot be opened gives one line, with its name escaped", () => {
  const dir = folder();
  expect(() => FileAppendPipe.new(join(dir, "no\nsuch/out"))).toThrow(
    `cannot open "${dir}/no\\nsuch/out" for writing: no such file or directory (ENOENT)`,
  );
});

test("when the file is renamed and reopened, each line is in exactly one file", async () => {
  const dir = folder();
  const lines = numbered(20_000);
  const file = FileAppendPipe.new(join(dir, "out"), { sync: true });
  for (const [index, line] of lines.entries()) {
    await file.inChan.send(line);
    if (index % 5000 === 4500) fs.renameSync(join(dir, "out"), join(dir, `out.${1e5 + index}`));
    if (index % 5000 === 4600) file.reopen();
  }
  await file.close();
  expect(rotated(dir).filter((text) => text.endsWith("\n"))).toHaveLength(5);
  expect(rotated(dir).join("")).toBe(lines.join(""));
});

test("a reopen that fails throws, and the pipe keeps the file that it has", async () => {
  const dir = folder();
  const file = FileAppendPipe.new(join(dir, "out"));
  fs.renameSync(join(dir, "out"), join(dir, "old"));
  fs.mkdirSync(join(dir, "out"));
  expect(() => file.reopen()).toThrow("EISDIR");
  await file.inChan.send("kept");
  await file.close();
  expect(read(join(dir, "old"))).toBe("kept\n");
});

test("rotation fills each file, and loses, repeats and splits no line", async () => {
  const lines = fc.array(
    fc.string({ unit: fc.constantFrom("a", "€"), maxLength: 12 }).map((text) => `${text}\n`),
    { minLength: 1, maxLength: 30 },
  );
  const property = fc.asyncProperty(lines, fc.integer({ min: 1, max: 60 }), async (records, rotate) => {
    const dir = folder();
    await append(join(dir, "out"), records, { rotate });
    const expected = [""];
    for (const record of records) {
      const last = expected.pop()!;
      const fits = last === "" || Buffer.byteLength(last + record) <= rotate;
      expected.push(...(fits ? [last + record] : [last, record]));
    }
    expect(rotated(dir)).toEqual(expected);
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test("rotated names sort and overwrite nothing, though the clock is behind them", async () => {
  const dir = folder();
  fs.writeFileSync(join(dir, "out.29990101T000000.000Z"), "a\n");
  const file = FileAppendPipe.new(join(dir, "out"), { rotate: 2, sync: true });
  fs.writeFileSync(join(dir, "out.29990101T000000.001Z"), "b\n");
  await feed(file, ["c", "d", "e"]);
  await file.close();
  expect(rotated(dir)).toEqual(["a\n", "b\n", "c\n", "d\n", "e\n"]);
});

test.runIf(hasDevFull())("a full disk fails the pipe, and nothing is acked", async () => {
  expect(() => FileAppendPipe.new("/dev/full", { rotate: 1 })).toThrow("it is not a regular file");
  const source = TrackedSource.from(["a", "b"]);
  const file = FileAppendPipe.newWithPipeline(source, "/dev/full", { onDrop() {} });
  await expect(file.done).rejects.toMatchObject({
    message: 'cannot write to "/dev/full": no space left on device (ENOSPC)',
    code: "ENOSPC",
  });
  expect(source.outcomes).toEqual([["nak"], ["nak"]]);
});

test.skipIf(!hasPrlimit)(
  "after a short write only whole records are acked, and the next run starts a new line",
  async () => {
    const path = join(folder(), "out");
    const limit = (...args: string[]) =>
      execFileSync("prlimit", [`--pid=${process.pid}`, ...args], { encoding: "utf8" }).trim();
    // The limit holds for this whole process, so it is far above any other file's size.
    const start = 2 ** 26;
    fs.writeFileSync(path, "");
    fs.truncateSync(path, start - 1);
    fs.appendFileSync(path, "\n");
    const before = limit("--fsize", "--output=SOFT", "--noheadings");
    const source = TrackedSource.from(["first", "second", "third"]);
    limit(`--fsize=${start + 9}:`);
    try {
      const file = FileAppendPipe.newWithPipeline(source, path, { onDrop() {} });
      await expect(file.done).rejects.toThrow(`cannot write to "${path}": file too large (EFBIG)`);
    } finally {
      limit(`--fsize=${before}:`);
    }
    expect(source.outcomes).toEqual([["ack"], ["nak"], ["nak"]]);

    await append(path, ["second"]);
    await append(path, ["third"]);
    expect(fs.readFileSync(path).toString("utf8", start)).toBe("first\nsec\nsecond\nthird\n");
  },
);
