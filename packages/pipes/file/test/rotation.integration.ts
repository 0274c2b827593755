import { randomBytes } from "node:crypto";
import * as fs from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { folder } from "@gopipes/test-support/folder";
import { canMakeDisks, smallDisk } from "@gopipes/test-support/small-disk";
import { until } from "@gopipes/test-support/until";
import { recordWarnings } from "@gopipes/test-support/warnings";
import { feed, VirtualClock } from "@gopipes/testing";
import { describe, expect, test } from "vitest";
import { type FileAppendOptions, FileAppendPipe } from "../src/index.js";
import { canTrace, startNode } from "./child.js";
import { contents, inflated, put } from "./scratch.js";

const HOUR = 3_600_000;
const OLD = "out.19990101T000000.000Z";

function start(dir: string, options: FileAppendOptions, time = "2025-01-02T03:40Z") {
  const clock = new VirtualClock({ wallTime: Date.parse(time) });
  const file = FileAppendPipe.new(join(dir, "out"), { clock, ...options });
  const write = async (...lines: string[]) => (await feed(file, lines), clock.advance(1));
  return { clock, file, write };
}

describe("rotateEvery", () => {
  test("rotates a quiet file on the hour, and makes no file for an hour with no lines", async () => {
    const dir = folder();
    const { clock, file, write } = start(dir, { rotateEvery: HOUR });
    await write("a", "b");
    await clock.advance(HOUR / 3 - 2);
    expect(contents(dir)).toEqual({ out: "a\nb\n" });
    await clock.advance(3 * HOUR);
    await write("c");
    await file.close();
    expect(contents(dir)).toEqual({ "out.20250102T040000.000Z": "a\nb\n", out: "c\n" });
  });

  test.for([
    ["2025-01-02T02:59:59Z", { "out.20250102T034000.000Z": "old\n", out: "new\n" }],
    ["2025-01-02T03:00:00Z", { out: "old\nnew\n" }],
  ] as const)("goes by the last write of an earlier run, at %s", async ([time, expected]) => {
    const dir = put(folder(), { out: "old" });
    fs.utimesSync(join(dir, "out"), new Date(time), new Date(time));
    const { file, write } = start(dir, { rotateEvery: HOUR });
    await write("new");
    await file.close();
    expect(contents(dir)).toEqual(expected);
  });

  test("works beside rotate", async () => {
    const dir = folder();
    const { clock, file, write } = start(dir, { rotateEvery: HOUR, rotate: 4 });
    await write("a", "b", "c");
    await clock.advance(HOUR);
    await write("d");
    await file.close();
    expect(Object.values(contents(dir))).toEqual(["d\n", "a\nb\n", "c\n"]);
  });

  test("follows a jump of the wall clock at the next line", async () => {
    const dir = folder();
    const { clock, file, write } = start(dir, { rotateEvery: HOUR });
    await write("a");
    clock.wallTime = () => Date.parse("2025-06-01T00:30Z");
    await write("b");
    await file.close();
    expect(contents(dir)).toEqual({ "out.20250601T003000.000Z": "a\n", out: "b\n" });
  });
});

describe("keep", () => {
  test("deletes the oldest, compressed or not, and nothing that rotation did not make", async () => {
    const others = [
      "out.1",
      "out.bak",
      `${OLD}.bak`,
      `${OLD}.gz.1`,
      `${OLD}.tmp`,
      `x${OLD}`,
      `out.x.${OLD.slice(4)}`,
    ];
    others.push("out.19990230T000000.000Z", "out.19980101T000000.000Z/inside", "target");
    const theirs = Object.fromEntries(others.map((name) => [name, "theirs"]));
    const dir = put(folder(), { ...theirs, [OLD]: "1\n", "out.19990102T000000.000Z.gz": "2" });
    fs.symlinkSync("target", join(dir, "out.19970101T000000.000Z"));
    const { file, write } = start(dir, { rotate: 1, keep: 2 });
    await write("a", "b", "c", "d");
    await file.close();
    const ours = { "out.20250102T034000.002Z": "b\n", "out.20250102T034000.003Z": "c\n", out: "d\n" };
    expect(contents(dir)).toEqual({ ...theirs, ...ours });
    expect(fs.readlinkSync(join(dir, "out.19970101T000000.000Z"))).toBe("target");
  });

  test("keeps the newest though the clock is behind a compressed file's name", async () => {
    const dir = put(folder(), { "out.29990101T000000.000Z.gz": "old" });
    const { file, write } = start(dir, { rotate: 1, keep: 1 });
    await write("a", "b");
    await file.close();
    expect(contents(dir)).toEqual({ "out.29990101T000000.001Z": "a\n", out: "b\n" });
  });

  test("acts where a linked file is", async () => {
    const dir = put(folder(), { "real/log": "" });
    fs.symlinkSync("real/log", join(dir, "out"));
    const { file, write } = start(dir, { rotate: 1, keep: 1, compress: true });
    await write("a", "b", "c");
    await file.close();
    expect(inflated(dir)).toEqual({ "real/log": "c\n", "real/log.20250102T034000.002Z.gz": "b\n" });
  });
});

describe("compress", () => {
  test("has done every rotated file when close() resolves, with the file's permissions", async () => {
    const dir = put(folder(), { out: "first\n" });
    fs.chmodSync(join(dir, "out"), 0o640);
    const lines = Array.from({ length: 30 }, (_, n) => `line ${n}\n`);
    const { file, write } = start(dir, { rotate: 1, compress: true });
    await write(...lines);
    await file.close();
    const { out, ...rotated } = inflated(dir);
    expect([...Object.values(rotated), out]).toEqual(["first\n", ...lines]);
    expect(Object.keys(rotated).filter((name) => !name.endsWith(".gz"))).toEqual([]);
    expect(fs.statSync(join(dir, Object.keys(rotated)[0]!)).mode & 0o777).toBe(0o640);
  });

  test.for([{ compress: true }, { keep: 5 }])("with %j, what a kill left is there once", async (options) => {
    const dir = put(folder(), { [OLD]: "a\n", [`.${OLD}.tmp`]: "half" });
    fs.writeFileSync(join(dir, `${OLD}.gz`), gzipSync("a\n").subarray(0, 12));
    await start(dir, { rotate: 10, ...options }).file.close();
    expect(inflated(dir)).toEqual({ [`${OLD}.gz`]: "a\n", out: "" });
  });

  test("a part of a file, as a gunzip that was cut short leaves, does not replace the whole", async () => {
    const [dir, said] = [put(folder(), { [OLD]: "a\n" }), recordWarnings()];
    fs.writeFileSync(join(dir, `${OLD}.gz`), gzipSync("a\nb\n"));
    await start(dir, { rotate: 10, compress: true }).file.close();
    expect(inflated(dir)).toEqual({ [OLD]: "a\n", [`${OLD}.gz`]: "a\nb\n", out: "" });
    expect(said).toEqual([expect.stringContaining("its .gz has more in it")]);
  });

  test("a failure warns once, loses nothing, and is tried again", async () => {
    const [dir, said] = [put(folder(), { [OLD]: "a\n" }), recordWarnings()];
    fs.mkdirSync(join(dir, `${OLD}.gz`));
    const { clock, file, write } = start(dir, { rotate: 1, compress: true });
    await write("b", "c");
    await until(() => expect(fs.readdirSync(dir)).toContain("out.20250102T034000.001Z.gz"));
    await until(() => expect(clock.timers).toHaveLength(1));
    expect(said).toEqual([expect.stringMatching(/^cannot compress .*EISDIR.*nothing is lost/)]);
    expect(fs.readFileSync(join(dir, OLD), "utf8")).toBe("a\n");
    fs.rmdirSync(join(dir, `${OLD}.gz`));
    await clock.advance(60_000);
    await file.close();
    expect([Object.values(inflated(dir)), clock.timers]).toEqual([["c\n", "a\n", "b\n"], []]);
  });

  test.runIf(canMakeDisks())("on a disk that is nearly full, it leaves the room to the lines", async () => {
    const [disk, said, noise] = [await smallDisk(2 ** 20), recordWarnings(), randomBytes(600_000)];
    fs.writeFileSync(disk.path(OLD), noise);
    const { file, write } = start(disk.path(""), { rotate: 10, compress: true });
    await write("goes on");
    await file.close();
    expect(said).toEqual([expect.stringContaining("its disk has too little room")]);
    expect(fs.readdirSync(disk.path("")).sort()).toEqual(["out", OLD]);
    expect(fs.readFileSync(disk.path(OLD)).equals(noise)).toBe(true);
  });

  test.for(["abort", "deadline"])("is ended by an %s, and the file stays", async (stop) => {
    const [dir, said] = [put(folder(), { [OLD]: "" }), recordWarnings()];
    fs.truncateSync(join(dir, OLD), 2 ** 36);
    const { clock, file } = start(dir, { rotate: 10, compress: true });
    await until(() => expect(fs.readdirSync(dir)).toContain(`.${OLD}.tmp`));
    const closed = file.close({ timeout: 100 });
    await (stop === "abort" ? file.abort() : clock.advance(100));
    expect((await closed).undelivered).toBe(0);
    expect([fs.readdirSync(dir).sort(), said]).toEqual([["out", OLD], []]);
  });
});

describe.runIf(canTrace)("a process that compresses", () => {
  const PROGRAM = `
    import { FileAppendPipe } from "@gopipes/file";
    await FileAppendPipe.new(process.argv[1] + "/out", { rotate: 10, compress: true }).close();`;
  const TEXT = randomBytes(400_000).toString("hex");

  test.for([
    ["while it writes the copy", "statfs:when=3", [`.${OLD}.tmp`, OLD]],
    ["before it syncs the copy", "fsync:when=1", [`.${OLD}.tmp`, OLD]],
    ["before it names the copy", "/^rename:when=1", [`.${OLD}.tmp`, OLD]],
    ["before it syncs the folder", "fsync:when=2", [OLD, `${OLD}.gz`]],
    ["before it deletes the file", "/^unlink:when=1", [OLD, `${OLD}.gz`]],
  ] as const)("and is killed %s loses and repeats nothing", async ([, call, left]) => {
    const dir = put(folder(), { [OLD]: TEXT });
    // strace counts the calls of each thread.
    const env = ["-E", "UV_THREADPOOL_SIZE=1", "-E", "UV_USE_IO_URING=0"];
    const tracer = ["strace", "-f", "-o", "/dev/null", ...env, "-e", `inject=${call}:signal=KILL`];
    expect((await startNode(PROGRAM, [dir], tracer).ended).signal).toBe("SIGKILL");
    expect(new Set(fs.readdirSync(dir))).toEqual(new Set(["out", ...left]));
    await start(dir, { rotate: 10, compress: true }).file.close();
    expect(inflated(dir)).toEqual({ out: "", [`${OLD}.gz`]: TEXT });
  });
});

test("without compress, zlib is not loaded", async () => {
  const program = `
    import { FileAppendPipe } from "@gopipes/file";
    const file = FileAppendPipe.new(process.argv[1], { rotate: 1, keep: 1 });
    for (const line of "abc") await file.inChan.send(line);
    await file.close();
    console.error(process.moduleLoadList.includes("NativeModule zlib"));`;
  expect((await startNode(program, [join(folder(), "out")]).ended).stderr).toBe("false\n");
});

test.for([
  [{ rotateEvery: 0 }, "rotateEvery must be an integer of 1 or more, got 0"],
  [{ rotate: 1, keep: 0 }, "keep must be an integer of 1 or more, got 0"],
  [{ keep: 3 }, "keep must be given with rotate or rotateEvery, got 3"],
  [{ compress: true }, "compress must be given with rotate or rotateEvery"],
  [{ rotate: 1, compress: "gzip" }, "compress must be true or false"],
] as const)("%j is refused", ([options, message]) => {
  const dir = folder();
  expect(() => FileAppendPipe.new(join(dir, "out"), options as never)).toThrow(message);
  expect(contents(dir)).toEqual({});
});
