import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { folder } from "@gopipes/test-support/folder";
import { feed, settle, TrackedSource, VirtualClock } from "@gopipes/testing";
import { describe, expect, onTestFinished, test } from "vitest";
import { FileAppendPipe } from "../src/index.js";

function open(path: string, flags: string | number) {
  const fd = fs.openSync(path, flags);
  onTestFinished(() => fs.closeSync(fd));
  return fd;
}

function fifoPath() {
  const path = join(folder(), "fifo");
  execFileSync("mkfifo", [path]);
  return path;
}

const READ_WITHOUT_BLOCKING = fs.constants.O_RDONLY | fs.constants.O_NONBLOCK;

/** A FIFO whose reader takes nothing until `drain` is called. */
function stalledFifo() {
  const path = fifoPath();
  const reader = open(path, READ_WITHOUT_BLOCKING);
  const drain = () => {
    const buffer = Buffer.alloc(2 ** 21);
    return buffer.toString("utf8", 0, fs.readSync(reader, buffer));
  };
  return { path, drain };
}

test("a descriptor is written to and left open", async () => {
  const path = join(folder(), "out");
  fs.writeFileSync(path, "torn");
  const fd = open(path, "a");
  const file = FileAppendPipe.new(fd);
  await feed(file, ["a"]);
  await file.close();
  fs.writeSync(fd, "still open");
  expect(fs.readFileSync(path, "utf8")).toBe("torn\na\nstill open");
});

describe.skipIf(process.platform === "win32")("a FIFO", () => {
  test("that is open only for reading, or has no reader, is refused", () => {
    const path = fifoPath();
    expect(() => FileAppendPipe.new(path)).toThrow("start its reader first");
    const fd = open(path, READ_WITHOUT_BLOCKING);
    expect(() => FileAppendPipe.new(fd)).toThrow(
      `cannot write to file descriptor ${fd}: bad file descriptor`,
    );
  });

  test.each(["path", "blocking descriptor"])(
    "that is dead, given as a %s, lets close() stop at its deadline with the exact count",
    async (given) => {
      const { path, drain } = stalledFifo();
      const clock = new VirtualClock();
      const lines = Array.from({ length: 5000 }, (_, n) => `${String(n).padEnd(999, ".")}\n`);
      const source = TrackedSource.from(lines, { clock, onDrop() {} });
      const target = given === "path" ? path : open(path, "w");
      const file = FileAppendPipe.newWithPipeline(source, target, { clock, onDrop() {} });
      await settle();
      await clock.advance(100);
      const { held, processed, waitingOn } = file.stats();
      expect(waitingOn).toBe("output");
      expect(held * 1000).toBeLessThan(256 * 1024 + 1000);

      const closing = file.close({ timeout: 1000 });
      await clock.advance(1000);
      expect((await closing).undelivered).toBe(held);
      expect(drain()).toBe(lines.slice(0, processed).join(""));
      expect(source.outcomes.flat().filter((outcome) => outcome === "ack")).toHaveLength(processed);
    },
  );

  test("that is slow gets a record in parts, which is finished with its last byte", async () => {
    const { path, drain } = stalledFifo();
    const clock = new VirtualClock();
    const record = `${"x".repeat(2 ** 21)}\n`;
    const file = FileAppendPipe.new(path, { clock });
    await file.inChan.send(record);
    let text = "";
    while (text.length < record.length) {
      const { processed } = file.stats();
      text += drain();
      expect(processed).toBe(text.length === record.length ? 1 : 0);
      await clock.advance(64);
    }
    expect(text).toBe(record);
    await file.close();
  });

  test("whose reader has gone fails the pipe with EPIPE", async () => {
    const path = fifoPath();
    const reader = fs.openSync(path, READ_WITHOUT_BLOCKING);
    const file = FileAppendPipe.new(path, { onDrop() {} });
    fs.closeSync(reader);
    await file.inChan.send("a");
    await expect(file.done).rejects.toMatchObject({ code: "EPIPE" });
  });
});
