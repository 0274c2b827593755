// What the examples of Go's pipelines package do, and the faults of its file pipes.
import { join } from "node:path";
import { Channel } from "@gopipes/channel";
import { ConverterPipe } from "@gopipes/converter";
import { folder } from "@gopipes/test-support/folder";
import { collect, feed, run } from "@gopipes/testing";
import { expect, onTestFinished, test, vi } from "vitest";
import { FileDump, FileReadPipe, FileWriterPipe } from "../src/index.js";
import { contents, put } from "./scratch.js";

function inScratch() {
  const before = process.cwd();
  process.chdir(folder());
  onTestFinished(() => process.chdir(before));
  return process.cwd();
}

test("the package example: four items of two types become four files in the current folder", async () => {
  const dir = inScratch();
  const names = new Channel<string>();
  const dump = FileDump.new({ names });
  const reported = collect(names);
  const texts = ["first", "second", "third\non two lines", "fourth"];
  const packets = texts.slice(0, 3).map((text) => ({ data: Buffer.from(text), size: text.length }));
  await feed(dump, [...packets, { data: new TextEncoder().encode(texts[3]) }]);
  await dump.close();
  names.close();
  const files = contents(dir);
  expect((await reported).map((name) => files[name])).toEqual(texts);
  expect(Object.keys(files)).toEqual(Array(4).fill(expect.stringMatching(/^\d{10}\.\d$/)));
});

test("Fileconsume: a path goes in, its content comes out, and the file is consumed", async () => {
  const dir = put(folder(), { note: "some words" });
  const reader = FileReadPipe.new({ remove: true });
  await reader.inChan.send(join(dir, "note"));
  expect((await reader.outChan.receive()).data.toString()).toBe("some words");
  await reader.close();
  expect(contents(dir)).toEqual({});
});

test("FileWriterPipe: items of two types are written, and a close() right after loses neither", async () => {
  const dir = inScratch();
  const writer = FileWriterPipe.new();
  const withMore = { fileName: "two", data: Buffer.from("with more fields"), extra: [1, 2] };
  await writer.inChan.send({ fileName: "one", data: Buffer.from("plain") });
  await writer.inChan.send(withMore);
  await writer.close();
  expect(contents(dir)).toEqual({ one: "plain", two: "with more fields" });
});

test("unlike Go, a file is not deleted before its content is safe", async () => {
  const dir = put(folder(), { a: "precious" });
  const reader = FileReadPipe.new({ remove: true });
  const crash = () => Promise.reject(new Error("crash"));
  const broken = ConverterPipe.newWithPipeline(reader, crash, { onError: "fail" });
  await reader.inChan.send(join(dir, "a"));
  await expect(broken.done).rejects.toThrow("crash");
  expect(contents(dir)).toEqual({ a: "precious" });
});

test("unlike Go, ../ is not followed, and neither that nor a missing file passes in silence", async () => {
  const root = folder();
  const warning = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  onTestFinished(() => warning.mockRestore());
  await run(FileWriterPipe.new({ dir: join(root, "out") }), [{ fileName: "../a", data: "" }]);
  await run(FileReadPipe.new(), [join(root, "a")]);
  expect(contents(root)).toEqual({});
  expect(warning.mock.calls.map(([message]) => message)).toEqual([
    expect.stringContaining('FileWriterPipe fileName must be within dir, with no "..", got "../a"'),
    expect.stringContaining(`cannot read "${root}/a": no such file or directory`),
  ]);
});
