import { once } from "node:events";
import { rmdirSync } from "node:fs";
import { join } from "node:path";
import { Channel } from "@gopipes/channel";
import type { Pipeline } from "@gopipes/core";
import { folder } from "@gopipes/test-support/folder";
import { conformance, run, VirtualClock } from "@gopipes/testing";
import { expect, test, vi } from "vitest";
import { FileDump } from "../src/index.js";
import { startNode } from "./child.js";
import { contents, put } from "./scratch.js";

const dirs = new WeakMap<object, string>();
test.each(
  conformance({
    create(prev: Pipeline<string>, options) {
      const dir = folder();
      const dump = FileDump.newWithPipeline(prev, { ...options, dir });
      dirs.set(dump, dir);
      return dump;
    },
    item: (index) => `item ${index}`,
    written: (dump) =>
      Object.entries(contents(dirs.get(dump)!))
        .sort(([a], [b]) => a.localeCompare(b, "en", { numeric: true }))
        .map(([, text]) => text),
    badItem: { data: 5 } as never,
    badArguments: {
      dir: (prev) => FileDump.newWithPipeline(prev, { dir: "" }),
      names: (prev) => FileDump.newWithPipeline(prev, { dir: folder(), names: [] as never }),
    },
  }),
)("$name", ({ run }) => run());

test("a name is the second and a counter, which passes over names that are taken", async () => {
  const dir = put(folder(), { "1700.1": "old" });
  const clock = new VirtualClock({ wallTime: 1_700_999 });
  const names = new Channel<string>();
  const dump = FileDump.new({ dir, clock, names });
  const nameOf = (item: Parameters<typeof dump.inChan.send>[0]) =>
    dump.inChan.send(item).then(() => names.receive());
  expect(await nameOf("text")).toBe("1700.0");
  expect(await nameOf(Buffer.from("bytes"))).toBe("1700.2");
  await clock.advance(1);
  expect(await nameOf({ data: Buffer.from("data") })).toBe("1701.3");
  await dump.close();
  expect(contents(dir)).toEqual({ "1700.0": "text", "1700.1": "old", "1700.2": "bytes", "1701.3": "data" });
  expect(names.closed).toBe(false);
});

test("with no reader for names, it says what it waits for, and close() stops at its deadline", async () => {
  const clock = new VirtualClock();
  const dump = FileDump.new({ dir: folder(), clock, names: new Channel<string>(), onDrop() {} });
  await dump.inChan.send("a");
  await vi.waitFor(() => expect(dump.stats().waitingOn).toBe("names"));
  const closing = dump.close({ timeout: 100 });
  await clock.advance(100);
  expect((await closing).undelivered).toBe(1);
});

test("it goes on writing once names has been closed", async () => {
  const [dir, names] = [folder(), new Channel<string>()];
  names.close();
  await run(FileDump.new({ dir, names }), ["a", "b"]);
  expect(Object.values(contents(dir))).toEqual(["a", "b"]);
});

test("it fails if dir goes", async () => {
  const dir = join(folder(), "disk");
  const dump = FileDump.new({ dir, onDrop() {} });
  rmdirSync(dir);
  await expect(run(dump, ["a"])).rejects.toThrow(`cannot write in "${dir}": no such file or directory`);
});

test("two processes on one folder, in the same second, overwrite nothing", async () => {
  const dir = folder();
  const program = `
    import { once } from "node:events";
    import { FileDump } from "@gopipes/file";
    import { run, VirtualClock } from "@gopipes/testing";
    const [dir, who] = process.argv.slice(1);
    console.log("ready");
    await once(process.stdin.resume(), "end");
    await run(FileDump.new({ dir, clock: new VirtualClock() }), Array.from({ length: 100 }, (_, n) => who + n));
  `;
  const both = ["a", "b"].map((who) => startNode(program, [dir, who]));
  await Promise.all(both.map(({ child }) => once(child.stdout, "data")));
  for (const { child } of both) child.stdin.end();
  for (const { ended } of both) expect(await ended).toMatchObject({ code: 0, stderr: "" });
  const expected = ["a", "b"].flatMap((who) => Array.from({ length: 100 }, (_, n) => who + n));
  expect(Object.values(contents(dir)).sort()).toEqual(expected.sort());
});
