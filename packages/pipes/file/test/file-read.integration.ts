import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import type { Delivery, Pipeline } from "@gopipes/core";
import { folder } from "@gopipes/test-support/folder";
import { conformance, run, TrackedSource } from "@gopipes/testing";
import { expect, onTestFinished, test, vi } from "vitest";
import { type FileContent, FileReadPipe } from "../src/index.js";
import { canTrace, startNode } from "./child.js";
import { contents, dropLog, put, tickFileTime, withMode } from "./scratch.js";

for (const remove of [false, true]) {
  let dir: string;
  test.each(
    conformance({
      create(prev: Pipeline<string>, options) {
        // A rule may run several trials on the same items, and each may remove them.
        put(dir, Object.fromEntries(Array.from({ length: 26 }, (_, n) => [n, join(dir, String(n))])));
        return FileReadPipe.newWithPipeline(prev, { ...options, remove });
      },
      item: (index) => join(dir, String(index)),
      view: ({ data }) => data.toString(),
      badItem: "no such file",
      badArguments: {
        remove: (prev) => FileReadPipe.newWithPipeline(prev, { remove: 1 as never }),
        maxSize: (prev) => FileReadPipe.newWithPipeline(prev, { maxSize: -1 }),
        relativeTo: (prev) => FileReadPipe.newWithPipeline(prev, { relativeTo: "" }),
      },
    }),
  )(`with remove ${remove}, $name`, ({ run }) => {
    dir = folder();
    return run();
  });
}

/** Reads the file `a` of `dir` with `remove`, and leaves its outcome open. */
async function deliver(dir: string) {
  const pipe = FileReadPipe.new({ remove: true });
  await pipe.inChan.send(join(dir, "a"));
  pipe.inChan.close();
  const delivery: Delivery<FileContent> = (await pipe.deliveries().next()).value;
  return { pipe, delivery };
}

test("by default a file stays, and fileName is the path as it was given", async () => {
  const dir = put(folder(), { a: "text", empty: "" });
  expect(await run(FileReadPipe.new(), [`${dir}/./a`, `${dir}/empty`])).toEqual([
    { fileName: `${dir}/./a`, data: Buffer.from("text") },
    { fileName: `${dir}/empty`, data: Buffer.alloc(0) },
  ]);
  expect(contents(dir)).toEqual({ a: "text", empty: "" });
});

test("remove keeps a file until it is acked, and done waits for that", async () => {
  const dir = put(folder(), { a: "text" });
  const { pipe, delivery } = await deliver(dir);
  const atTheEnd = pipe.done.then(() => contents(dir));
  await vi.waitFor(() => expect(pipe.stats().waitingOn).toBe("acks"));
  expect(contents(dir)).toEqual({ a: "text" });
  delivery.ack();
  expect(await atTheEnd).toEqual({});
});

test.each(["nak", "reject", "abort"])("remove keeps a file after a %s", async (outcome) => {
  const dir = put(folder(), { a: "text" });
  const { pipe, delivery } = await deliver(dir);
  if (outcome === "nak") delivery.nak();
  else if (outcome === "reject") delivery.reject(new Error("no"));
  else void pipe.abort();
  await pipe.done;
  expect(contents(dir)).toEqual({ a: "text" });
});

test.each<[string, (path: string) => void, object]>([
  ["has grown", (path) => fs.appendFileSync(path, "er"), { a: "older" }],
  ["has been made again", (path) => (fs.rmSync(path), fs.writeFileSync(path, "new")), { a: "new" }],
  [
    "has been rewritten, with its mtime put back",
    (path) => (fs.writeFileSync(path, "new"), fs.utimesSync(path, 9, 9)),
    { a: "new" },
  ],
  ["has been moved", (path) => fs.renameSync(path, `${path}2`), { a2: "old" }],
])("remove leaves alone a file that %s", async (_, change, left) => {
  const dir = put(folder(), { a: "old" });
  fs.utimesSync(join(dir, "a"), 9, 9);
  const { pipe, delivery } = await deliver(dir);
  tickFileTime();
  change(join(dir, "a"));
  delivery.ack();
  await pipe.done;
  expect(contents(dir)).toEqual(left);
});

test("remove deletes a symbolic link, and not what it leads to", async () => {
  const dir = put(folder(), { target: "text" });
  fs.symlinkSync("target", join(dir, "a"));
  await run(FileReadPipe.new({ remove: true }), [join(dir, "a")]);
  expect(fs.readdirSync(dir)).toEqual(["target"]);
});

test("a file that cannot be removed is delivered, with a warning", async () => {
  const dir = join(put(folder(), { "in/a": "text" }), "in");
  const warning = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  onTestFinished(() => warning.mockRestore());
  await withMode(dir, 0o555, async () =>
    expect(await run(FileReadPipe.new({ remove: true }), [join(dir, "a")])).toHaveLength(1),
  );
  expect(warning.mock.calls.map(([message]) => message)).toEqual([
    `FileReadPipe cannot remove "${dir}/a": permission denied (EACCES)`,
  ]);
});

test("what cannot be read is reported, rejected and left on disk, and the next file is read", async () => {
  const dir = put(folder(), { big: "12345", locked: "", "sub/x": "", fits: "1234" });
  execFileSync("mkfifo", [join(dir, "fifo")]);
  fs.symlinkSync("loop", join(dir, "loop"));
  const source = TrackedSource.from(
    ["big", "locked", "sub", "fifo", "loop", "gone", "fits"].map((name) => join(dir, name)),
  );
  const { drops, onDrop } = dropLog();
  await withMode(join(dir, "locked"), 0, async () => {
    const pipe = FileReadPipe.newWithPipeline(source, { remove: true, maxSize: 4, onDrop });
    for await (const { data } of pipe) expect(data.toString()).toBe("1234");
    await pipe.done;
  });
  expect(drops.map(({ reason, message }) => `${reason}: ${message?.replace(dir, "")}`)).toEqual([
    'too-large: cannot read "/big": it has 5 bytes, and maxSize is 4',
    'error: cannot read "/locked": permission denied (EACCES)',
    'error: cannot read "/sub": it is not a regular file',
    'error: cannot read "/fifo": it is not a regular file',
    'error: cannot read "/loop": too many symbolic links encountered (ELOOP)',
    'error: cannot read "/gone": no such file or directory (ENOENT)',
  ]);
  expect(source.outcomes.flat()).toEqual([...Array(6).fill("reject"), "ack"]);
  expect(fs.readdirSync(dir).sort()).toEqual(["big", "fifo", "locked", "loop", "sub"]);
});

test("an item that is not a path is an error", async () => {
  const { drops, onDrop } = dropLog();
  expect(await run(FileReadPipe.new({ onDrop }), [0 as never, "", "a\0b"])).toEqual([]);
  expect(drops.map(({ reason }) => reason)).toEqual(["error", "error", "error"]);
});

test("a file that grows while it is read is not sent", async () => {
  const path = join(put(folder(), { a: "x" }), "a");
  const { drops, onDrop } = dropLog();
  let growing = setImmediate(function grow() {
    fs.appendFileSync(path, "x");
    growing = setImmediate(grow);
  });
  onTestFinished(() => clearImmediate(growing));
  // Several steps of reading, so that the event loop turns between them.
  fs.truncateSync(path, 2 ** 25);
  expect(await run(FileReadPipe.new({ onDrop }), [path])).toHaveLength(0);
  expect(drops[0]?.message).toContain("it changed while it was being read");
});

test.runIf(canTrace)("a newer file that takes the name at the last moment is not removed", async () => {
  const dir = put(folder(), { a: "old", next: "newer" });
  const log = join(put(folder(), { log: "" }), "log");
  const program = `
    import { FileReadPipe } from "@gopipes/file";
    import { run } from "@gopipes/testing";
    await run(FileReadPipe.new({ remove: true }), [process.argv[1]]);
  `;
  const slowRename = [
    "strace",
    "-o",
    log,
    "-e",
    "trace=/^rename",
    "-e",
    "inject=/^rename:delay_enter=500000",
  ];
  const { ended } = startNode(program, [join(dir, "a")], slowRename);
  await vi.waitFor(() => expect(fs.readFileSync(log, "utf8")).toContain("rename"), {
    timeout: 20_000,
    interval: 5,
  });
  fs.renameSync(join(dir, "next"), join(dir, "a"));
  expect(await ended).toMatchObject({ code: 0, stderr: "" });
  expect(contents(dir)).toEqual({ a: "newer" });
});

test("running out of descriptors fails the pipe, and naks the file rather than rejecting it", async () => {
  const program = `
    import { openSync } from "node:fs";
    import { FileReadPipe } from "@gopipes/file";
    import { TrackedSource } from "@gopipes/testing";
    const source = TrackedSource.from([process.argv[1]]);
    console.log("");
    try { for (;;) openSync(process.argv[1]); } catch {}
    const code = await FileReadPipe.newWithPipeline(source, { onDrop() {} }).done.catch((error) => error.code);
    console.log(JSON.stringify([code, source.outcomes]));
  `;
  const { child } = startNode(
    program,
    [import.meta.filename],
    ["sh", "-c", 'ulimit -n 200 && exec "$@"', "sh"],
  );
  expect(JSON.parse(await text(child.stdout))).toEqual(["EMFILE", [["nak"]]]);
});
