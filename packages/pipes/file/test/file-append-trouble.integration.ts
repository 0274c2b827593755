import * as fs from "node:fs";
import { join } from "node:path";
import { sendAndConfirm } from "@gopipes/core";
import { folder } from "@gopipes/test-support/folder";
import { canMakeDisks, smallDisk } from "@gopipes/test-support/small-disk";
import { until } from "@gopipes/test-support/until";
import { recordWarnings } from "@gopipes/test-support/warnings";
import { TrackedSource } from "@gopipes/testing";
import { describe, expect, onTestFinished, test } from "vitest";
import { FileAppendPipe } from "../src/index.js";
import { contents, put } from "./scratch.js";

const read = (path: string) => fs.readFileSync(path, "utf8");

describe("a file that is deleted", () => {
  test.for([{}, { sync: false }, { rotate: 1000 }])(
    "is made anew for the next record, with %j",
    async (options) => {
      const [path, said] = [join(folder(), "out"), recordWarnings()];
      const file = FileAppendPipe.new(path, options);
      await sendAndConfirm(file.inChan, "before");
      fs.rmSync(path);
      await sendAndConfirm(file.inChan, "after");
      expect(read(path)).toBe("after\n");
      expect((await file.close()).stages[0]).toMatchObject({ processed: 2, dropped: 0 });
      expect(said).toEqual([`"${path}" was deleted, with the lines that it had, and has been made anew`]);
    },
  );

  test("while a record is being synced gets that record again", async () => {
    const path = join(folder(), "out");
    recordWarnings();
    const source = TrackedSource.from(["only"]);
    const file = FileAppendPipe.newWithPipeline(source, path);
    while (read(path) === "") await Promise.resolve();
    expect(source.outcomes.flat()).toEqual([]);
    fs.rmSync(path);
    await file.done;
    expect([read(path), source.outcomes]).toEqual(["only\n", [["ack"]]]);
  });

  test("by another that takes its name is followed to that one", async () => {
    const dir = put(folder(), { other: "theirs\n" });
    recordWarnings();
    const file = FileAppendPipe.new(join(dir, "out"));
    fs.renameSync(join(dir, "other"), join(dir, "out"));
    await sendAndConfirm(file.inChan, "ours");
    await file.close();
    expect(contents(dir)).toEqual({ out: "theirs\nours\n" });
  });

  test("with its folder fails the pipe, and nothing is acked", async () => {
    const dir = join(put(folder(), { "logs/out": "" }), "logs");
    const source = TrackedSource.from(["one"]);
    const file = FileAppendPipe.newWithPipeline(source, join(dir, "out"), { onDrop() {} });
    fs.rmSync(dir, { recursive: true });
    await expect(file.done).rejects.toThrow(/out" has been deleted: .*\(ENOENT\); make its folder again$/);
    expect(source.outcomes).toEqual([["nak"]]);
  });

  test.for([(fd: number) => fd, (fd: number) => `/dev/fd/${fd}`])(
    "behind a descriptor fails a write that is to be acked (%#)",
    async (target) => {
      const path = join(folder(), "out");
      const fd = fs.openSync(path, "a");
      onTestFinished(() => fs.closeSync(fd));
      const source = TrackedSource.from(["one"]);
      const file = FileAppendPipe.newWithPipeline(source, target(fd), { onDrop() {} });
      fs.rmSync(path);
      await expect(file.done).rejects.toThrow("has been deleted");
      expect(source.outcomes).toEqual([["nak"]]);
    },
  );

  test.for([
    ["before the pipe is made is a temporary file", true, false, 0],
    ["before the pipe is made is synced, with one warning", true, true, 1],
    ["after the pipe is made gets what needs no ack, with one warning", false, false, 1],
  ] as const)("behind a descriptor %s", async ([, early, sync, count]) => {
    const [path, said] = [join(folder(), "out"), recordWarnings()];
    const fd = fs.openSync(path, "a+");
    onTestFinished(() => fs.closeSync(fd));
    if (early) fs.rmSync(path);
    const file = FileAppendPipe.new(fd, { sync });
    fs.rmSync(path, { force: true });
    for (const line of ["a", "b"]) await sendAndConfirm(file.inChan, line);
    await file.close();
    expect([fs.fstatSync(fd).size, said.length]).toEqual([4, count]);
  });

  test.for([
    ["no record follows", []],
    ["the next record rotates it", ["second"]],
  ] as const)("is told of though %s", async ([, more]) => {
    const [path, said] = [join(folder(), "out"), recordWarnings()];
    const file = FileAppendPipe.new(path, { rotate: 10 });
    await sendAndConfirm(file.inChan, "first");
    fs.rmSync(path);
    for (const line of more) await file.inChan.send(line);
    await file.close();
    expect(said).toEqual([expect.stringContaining("was deleted, with the lines that it had")]);
  });
});

describe.runIf(canMakeDisks())("on a full disk", () => {
  const LINES = Array.from({ length: 100 }, (_, n) => `${n} `.padEnd(999, "x"));

  async function stalled() {
    const disk = await smallDisk(2 ** 20);
    const [path, heard, source] = [disk.path("out"), [] as unknown[], TrackedSource.from(LINES)];
    disk.fill(65_536);
    const onOutage = (error?: Error) => void heard.push(error?.message);
    const file = FileAppendPipe.newWithPipeline(source, path, { whenFull: "wait", onOutage, onDrop() {} });
    await until(() => expect(heard).toHaveLength(1));
    return { disk, path, heard, source, file };
  }

  test("it fails by default, and says what to do", async () => {
    const disk = await smallDisk(4096);
    const file = FileAppendPipe.newWithPipeline(TrackedSource.from(LINES), disk.path("out"), { onDrop() {} });
    await expect(file.done).rejects.toThrow("no space left on device (ENOSPC); make room on its disk");
  });

  test("it can wait for room, and then goes on in the middle of the line", async () => {
    const { disk, path, heard, source, file } = await stalled();
    expect([source.outcomes.flat().length, file.stats().waitingOn]).toEqual([65, "disk space"]);
    disk.makeRoom();
    await file.done;
    expect(read(path)).toBe(`${LINES.join("\n")}\n`);
    expect(heard).toEqual([expect.stringContaining("(ENOSPC)"), undefined]);
  });

  test("to delete the file makes room, and the new one begins with a whole line", async () => {
    const { path, file } = await stalled();
    recordWarnings();
    fs.rmSync(path);
    await file.done;
    expect(read(path)).toBe(`${LINES.slice(65).join("\n")}\n`);
  });

  test("to empty the file makes room too, and the line that was cut is written whole", async () => {
    const { path, file } = await stalled();
    fs.truncateSync(path);
    await file.done;
    expect(read(path)).toBe(`${LINES.slice(65).join("\n")}\n`);
  });

  test("nothing is acked to a descriptor whose file is deleted during the wait", async () => {
    const disk = await smallDisk(2 ** 20);
    const [fd, source] = [fs.openSync(disk.path("out"), "a"), TrackedSource.from(["one"])];
    onTestFinished(() => fs.closeSync(fd));
    const said = recordWarnings();
    disk.fill();
    const file = FileAppendPipe.newWithPipeline(source, fd, { whenFull: "wait", onDrop() {} });
    await until(() => expect(said).toHaveLength(1));
    fs.rmSync(disk.path("out"));
    await until(() => expect(said).toHaveLength(2));
    disk.makeRoom();
    await expect(file.done).rejects.toThrow("its file has been deleted");
    expect(source.outcomes).toEqual([["nak"]]);
  });

  test("close() ends the wait at its deadline", async () => {
    const { source, file } = await stalled();
    expect((await file.close({ timeout: 10 })).undelivered).toBe(35);
    expect(source.outcomes.flat().filter((outcome) => outcome === "ack")).toHaveLength(65);
  });
});

test.for([
  ["whole\ntorn", "whole\nnext\n", 1],
  ["torn", "next\n", 1],
  ["whole\nmine", "whole\nmine\nnext\n", 0],
  ["torn\n", "torn\nnext\n", 0],
] as const)("removeTornLine makes of %j %j", async ([before, after, count]) => {
  const [dir, said] = [put(folder(), { out: before }), recordWarnings()];
  const file = FileAppendPipe.new(join(dir, "out"), { removeTornLine: (text) => text === "torn" });
  await file.inChan.send("next");
  await file.close();
  expect([contents(dir), said.length]).toEqual([{ out: after }, count]);
});

test.for([{ whenFull: "drop" }, { onOutage: 1 }, { removeTornLine: true }])("%j is refused", (options) => {
  const dir = folder();
  expect(() => FileAppendPipe.new(join(dir, "out"), options as never)).toThrow(
    `${Object.keys(options)[0]} must be`,
  );
  expect(contents(dir)).toEqual({});
});
