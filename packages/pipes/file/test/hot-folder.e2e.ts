import { ConverterPipe } from "@gopipes/converter";
import { folder } from "@gopipes/test-support/folder";
import { VirtualClock } from "@gopipes/testing";
import { expect, test, vi } from "vitest";
import { DirScan, FileReadPipe, FileWriterPipe } from "../src/index.js";
import { killHotFolder } from "./kill-hot-folder.js";
import { contents, dropLog, put } from "./scratch.js";

test("good files move through with their subfolders, again when they come again, and a bad one stays", async () => {
  const [inbox, outbox] = [put(folder(), { bad: "{", "sub/good": "[1]" }), folder()];
  const clock = new VirtualClock();
  const { drops, onDrop } = dropLog();
  const paths = DirScan.new(inbox, 100, { recursive: true, clock });
  const files = FileReadPipe.newWithPipeline(paths, { remove: true, relativeTo: inbox });
  const firsts = ConverterPipe.newWithPipeline(
    files,
    ({ fileName, data }) => ({ fileName, data: String(JSON.parse(data.toString())[0]) }),
    { onDrop },
  );
  const writer = FileWriterPipe.newWithPipeline(firsts, { dir: outbox });

  for (const value of ["1", "2"]) {
    put(inbox, { "sub/good": `[${value}]` });
    await clock.advance(1_000);
    await vi.waitFor(() => expect(contents(inbox)).toEqual({ bad: "{" }));
    expect(contents(outbox)).toEqual({ "sub/good": value });
  }
  await writer.close();
  expect(drops).toMatchObject([{ item: { fileName: "bad" }, reason: "error" }]);
  expect(paths.stats().sent).toBe(3);
});

test("a hot folder killed at random moments loses no file, and leaves none half-written", () =>
  killHotFolder({ kills: 8, seed: 1 }));
