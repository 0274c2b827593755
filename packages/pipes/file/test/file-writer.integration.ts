import { execFileSync, spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { setImmediate as turn } from "node:timers/promises";
import type { Pipeline } from "@gopipes/core";
import { folder } from "@gopipes/test-support/folder";
import { conformance, run, TrackedSource } from "@gopipes/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { FileWriterPipe, type NamedData } from "../src/index.js";
import { canTrace, startNode } from "./child.js";
import { contents, dropLog, put, withMode } from "./scratch.js";

const named = (fileName: string, data = "new") => ({ fileName, data });
const inOwnMounts = ["unshare", "--map-root-user", "--mount"];
const canMount =
  spawnSync("unshare", [...inOwnMounts.slice(1), "mount", "-t", "tmpfs", "none", import.meta.dirname])
    .status === 0;

const dirs = new WeakMap<object, string>();
test.each(
  conformance({
    create(prev: Pipeline<NamedData>, options) {
      const dir = folder();
      const writer = FileWriterPipe.newWithPipeline(prev, { ...options, dir });
      dirs.set(writer, dir);
      return writer;
    },
    item: (index) => named(String(index).padStart(3, "0"), `file ${index}`),
    written: (writer) => Object.entries(contents(dirs.get(writer)!)).map(([name, data]) => named(name, data)),
    badItem: named("../out"),
    badArguments: { dir: (prev) => FileWriterPipe.newWithPipeline(prev, { dir: import.meta.filename }) },
  }),
)("$name", ({ run }) => run());

test("it makes dir and subfolders, and takes any name that the file system does", async () => {
  const dir = join(folder(), "made/now");
  const long = "n".repeat(255);
  await run(
    FileWriterPipe.new({ dir }),
    ["a/b/c", "./a//d", "..e", "€ 😀", long].map((name) => named(name)),
  );
  expect(Object.keys(contents(dir))).toEqual(["..e", "a/b/c", "a/d", long, "€ 😀"]);
});

test("dir itself may be a symbolic link", async () => {
  const [real, dir] = [folder(), join(folder(), "link")];
  fs.symlinkSync(real, dir);
  await run(FileWriterPipe.new({ dir }), [named("a")]);
  expect(contents(real)).toEqual({ a: "new" });
});

test("a replaced file stays private, and its other hard links keep the old content", async () => {
  const root = put(folder(), { "out/a": "old" });
  fs.chmodSync(join(root, "out/a"), 0o600);
  fs.linkSync(join(root, "out/a"), join(root, "twin"));
  await run(FileWriterPipe.new({ dir: join(root, "out") }), [named("a")]);
  expect(contents(root)).toEqual({ "out/a": "new", twin: "old" });
  expect(fs.statSync(join(root, "out/a")).mode & 0o777).toBe(0o600);
});

/** `dir`, with links to the folder beside it. */
function withWaysOut() {
  const root = put(folder(), { "a/b/other/file": "old", "a/b/dir/sub/file": "old" });
  const [dir, other] = [join(root, "a/b/dir"), join(root, "a/b/other")];
  const links = { link: other, "sub/link": other, final: join(other, "file"), dangling: join(other, "new") };
  for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, join(dir, name));
  const outside = () => Object.entries(contents(root)).filter(([path]) => !path.startsWith("a/b/dir/"));
  return { dir, other, outside };
}

test.each([
  ["../other/file", 'no ".."'],
  ["sub/../../other/new", 'no ".."'],
  ["OTHER/file", "relativeTo"],
  ["a\0b", "characters"],
  ["a\ud800", "characters"],
  ["", "not empty"],
  [".", "not of a folder"],
  ["new/", "not of a folder"],
  ["link/file", '"link" is a symbolic link'],
  ["link/new/file", '"link" is a symbolic link'],
  ["sub/link/file", '"link" is a symbolic link'],
  ["dangling/file", '"dangling" is a symbolic link'],
  ["final", "it is a symbolic link"],
  ["dangling", "it is a symbolic link"],
  ["sub", "not a regular file"],
  ["fifo", "not a regular file"],
  ["fifo/file", "ENOTDIR"],
  ["sub/file/file", "ENOTDIR"],
  ["n".repeat(256), "ENAMETOOLONG"],
])("the name %j is one error (%s), and nothing is written", async (name, why) => {
  const { dir, other, outside } = withWaysOut();
  execFileSync("mkfifo", [join(dir, "fifo")]);
  const { drops, onDrop } = dropLog();
  await run(FileWriterPipe.new({ dir, onDrop }), [named(name.replace("OTHER", other)), named("good")]);
  expect(drops).toMatchObject([{ reason: "error", message: expect.stringContaining(why) }]);
  expect(contents(dir)).toEqual({ good: "new", "sub/file": "old" });
  expect(fs.readdirSync(other)).toEqual(["file"]);
  expect(outside()).toEqual([["a/b/other/file", "old"]]);
});

test("no name made of awkward parts leads out of dir, or fails the pipe", async () => {
  const { dir, outside } = withWaysOut();
  const part = fc.constantFrom("..", ".", "", "sub", "link", "final", "dangling", "other", "file", "..\\x");
  const names = fc.sample(fc.array(part, { maxLength: 3 }), { seed: 1, numRuns: 300 });
  const writer = FileWriterPipe.new({ dir, onDrop() {} });
  await run(
    writer,
    names.map((parts) => named(`./${parts.join("/")}`)),
  );
  expect(writer.stats().processed).toBeGreaterThan(10);
  expect(outside()).toEqual([["a/b/other/file", "old"]]);
});

test("an item with no name or no data is an error", async () => {
  const dir = folder();
  const { drops, onDrop } = dropLog();
  await run(FileWriterPipe.new({ dir, onDrop }), [
    null,
    { data: "" },
    { fileName: "a", data: [1] },
  ] as never[]);
  expect(drops.map(({ message }) => message)).toEqual([
    "An item for FileWriterPipe must be an object, got null",
    "FileWriterPipe fileName must be a string that is not empty, got undefined",
    "FileWriterPipe data must be a Uint8Array or a string, got an array",
  ]);
  expect(contents(dir)).toEqual({});
});

/** Starts to write a large file, and returns once its dot file is in `within`. */
async function inMidWrite(dir: string, within: string) {
  const source = TrackedSource.from([{ fileName: `${within}/big`, data: new Uint8Array(2 ** 24) }]);
  const writer = FileWriterPipe.newWithPipeline(source, { dir });
  while (!fs.readdirSync(join(dir, within)).some((name) => name.startsWith("."))) await turn();
  return { source, writer };
}

test("an abort in the middle of a write naks, and leaves the old file and no dot file", async () => {
  const dir = put(folder(), { "sub/big": "old" });
  const { source, writer } = await inMidWrite(dir, "sub");
  await writer.abort();
  expect(source.outcomes).toEqual([["nak"]]);
  expect(contents(dir)).toEqual({ "sub/big": "old" });
});

test.runIf(process.platform === "linux")(
  "a link that replaces a subfolder in mid-write is not followed",
  async () => {
    const { dir, other } = withWaysOut();
    const { writer } = await inMidWrite(dir, "sub");
    fs.renameSync(join(dir, "sub"), join(dir, "moved"));
    fs.symlinkSync(other, join(dir, "sub"));
    await writer.done;
    expect(fs.readdirSync(other)).toEqual(["file"]);
    expect(fs.readdirSync(join(dir, "moved")).sort()).toEqual(["big", "file", "link"]);
  },
);

test("a subfolder that is not writable costs only its own files", async () => {
  const dir = put(folder(), { "locked/a": "old" });
  const { drops, onDrop } = dropLog();
  await withMode(join(dir, "locked"), 0o555, () =>
    run(FileWriterPipe.new({ dir, onDrop }), [named("locked/a"), named("b")]),
  );
  expect(drops).toMatchObject([{ reason: "error", message: expect.stringContaining("EACCES") }]);
  expect(contents(dir)).toEqual({ "locked/a": "old", b: "new" });
});

test("if dir goes, the pipe fails and naks, and does not make it again", async () => {
  const dir = join(folder(), "disk");
  const source = TrackedSource.from([named("sub/a")]);
  const writer = FileWriterPipe.newWithPipeline(source, { dir, onDrop() {} });
  fs.rmdirSync(dir);
  await expect(writer.done).rejects.toThrow(
    `cannot write "${dir}/sub/a": no such file or directory (ENOENT)`,
  );
  expect(source.outcomes).toEqual([["nak"]]);
  expect(fs.existsSync(dir)).toBe(false);
});

const WRITE_TWO = `
  import { readdirSync } from "node:fs";
  import * as file from "@gopipes/file";
  import { TrackedSource } from "@gopipes/testing";
  const [kind, dir] = process.argv.slice(1);
  const source = TrackedSource.from([1, 2 ** 20].map((size) => ({ fileName: "n" + size, data: new Uint8Array(size) })));
  const code = await file[kind].newWithPipeline(source, { dir, onDrop() {} }).done.catch((error) => error.code);
  console.log(JSON.stringify({ code, outcomes: source.outcomes, files: readdirSync(dir).length }));
`;

test.runIf(canMount).each(["FileWriterPipe", "FileDump"])(
  "a full disk fails %s, with a nak and no dot file",
  async (kind) => {
    const dir = folder();
    const onSmallDisk = [
      ...inOwnMounts,
      "sh",
      "-c",
      'mount -t tmpfs -o size=64k none "$0" && exec "$@"',
      dir,
    ];
    const { child } = startNode(WRITE_TWO, [kind, dir], onSmallDisk);
    expect(JSON.parse(await text(child.stdout))).toEqual({
      code: "ENOSPC",
      outcomes: [["ack"], ["nak"]],
      files: 1,
    });
  },
);

test.runIf(canTrace).each([
  ["FileWriterPipe", "rename"],
  ["FileDump", "link"],
])("%s syncs each file before its %s, and the folder after", async (kind, naming) => {
  const dir = folder();
  const { stderr } = await startNode(
    WRITE_TWO,
    [kind, dir],
    ["strace", "-fy", "-e", `trace=/^(fsync|${naming}(at2?)?)$`],
  ).ended;
  const calls = [...stderr.matchAll(/fsync\(\d+<(.*?)>|(rename|link)\w*\(/g)];
  const steps = calls.map(([, synced, call]) => call ?? (synced === dir ? "sync folder" : "sync file"));
  expect(steps).toEqual(["sync file", naming, "sync folder", "sync file", naming, "sync folder"]);
});
