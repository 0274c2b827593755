import { BufferPipe } from "@gopipes/buffer";
import { Channel } from "@gopipes/channel";
import { ConsumePipe } from "@gopipes/null-consume";
import { settle, TrackedSource, VirtualClock } from "@gopipes/testing";
import { expect, test } from "vitest";
import { ScriptedPipe } from "./scripted-pipe.js";
import { recordWarnings } from "@gopipes/test-support/warnings";

test("a failure that a slow reader has yet to reach gives no warning", async () => {
  const warnings = recordWarnings();
  const clock = new VirtualClock();
  const source = TrackedSource.from([1], { failure: new Error("no disk") });
  const sink = ConsumePipe.newWithChannel(source.outChan, () => clock.sleep(10));
  const failure = sink.done.catch(String);
  await settle();
  expect(warnings).toEqual([]);
  await clock.advance(10);
  expect(await failure).toBe("Error: no disk");
});

test("a failure that comes after the output has ended gives a warning, though it has a reader", async () => {
  const warnings = recordWarnings();
  const pipe = ScriptedPipe.new<number>({
    onItem: (item) => item.emit(item.value),
    onRelease: () => Promise.reject(new Error("no disk")),
  });
  const loop = pipe[Symbol.asyncIterator]();
  void pipe.inChan.send(1);
  pipe.inChan.close();
  await loop.next();
  await settle();
  expect(warnings).toEqual(["ScriptedPipe failed, and nothing awaits its done or close(): no disk"]);
});

test("a failure that is awaited gives no warning, even if it is NaN and is given twice", async () => {
  const warnings = recordWarnings();
  const pipe = ScriptedPipe.new();
  pipe.fail(NaN);
  pipe.fail(NaN);
  await expect(pipe.done).rejects.toBeNaN();
  await settle();
  expect(warnings).toEqual([]);
});

test("abort() resolves though that of a foreign pipeline throws, and a warning says why", async () => {
  const warnings = recordWarnings();
  const prev = {
    pipelineChan: new Channel(),
    close() {},
    abort: () => Promise.reject(new Error("no socket")),
  };
  await BufferPipe.newWithPipeline(prev, 1).abort();
  expect(warnings).toEqual(["The pipeline before BufferPipe failed to abort: no socket"]);
});
