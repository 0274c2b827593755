import { BufferPipe } from "@gopipes/buffer";
import { Channel } from "@gopipes/channel";
import { ConverterPipe, SKIP } from "@gopipes/converter";
import { type Item, Pipe } from "@gopipes/core";
import { GeneratorPipe } from "@gopipes/generator";
import { recordWarnings } from "@gopipes/test-support/warnings";
import { collect, run, settle } from "@gopipes/testing";
import { expect, test } from "vitest";

const failure = new Error("three is bad");

function notThree(n: number) {
  if (n === 3) throw failure;
  return n;
}

function failingChain() {
  const source = GeneratorPipe.from([1, 2, 3, 4, 5]);
  const checked = ConverterPipe.newWithPipeline(source, notThree, { onError: "fail", name: "check" });
  return { source, checked, last: BufferPipe.newWithPipeline(checked, 10) };
}

test("a failure stops the pipes before it, and comes behind the items already sent", async () => {
  const warnings = recordWarnings();
  const { source, checked, last } = failingChain();
  await expect(last.done).rejects.toBe(failure);
  await expect(checked.done).rejects.toBe(failure);
  await expect(last.close()).rejects.toBe(failure);
  expect((await source.done).stages[0]?.sent).toBe(3);
  expect((await last.abort()).unread).toBe(2);
  expect(await collect(last, 2)).toEqual([1, 2]);
  await expect(last.outChan.receive()).rejects.toBe(failure);
  await settle();
  expect(warnings).toEqual([]);
});

test("a failure that nobody awaits gives one warning, even after void close()", async () => {
  const warnings = recordWarnings();
  const { last } = failingChain();
  await settle();
  void last.close();
  await settle();
  expect(warnings).toEqual(["check failed, and nothing awaits its done or close(): three is bad"]);
});

test("a failure that a reader has seen gives no warning", async () => {
  const warnings = recordWarnings();
  await expect(collect(failingChain().last)).rejects.toBe(failure);
  await settle();
  expect(warnings).toEqual([]);
});

test("unintended drops give one warning for each reason, on one line, and intended ones none", async () => {
  const warnings = recordWarnings();
  const pipe = ConverterPipe.new((n: number) => {
    if (n < 0) throw new Error("line one\n\u001b[2Jline two");
    return n === 0 ? SKIP : n;
  });
  expect(await run(pipe, [-1, 0, 1, -2])).toEqual([1]);
  expect(pipe.stats()).toMatchObject({ received: 4, processed: 1, droppedBy: { error: 2, filtered: 1 } });
  expect(warnings).toEqual([expect.stringContaining("(error): line one\\n\\u001b[2Jline two")]);
});

test("an onDrop that throws fails the pipe", async () => {
  const pipe = ConverterPipe.new(() => SKIP, { onDrop: () => notThree(3) });
  await expect(run(pipe, [1])).rejects.toBe(failure);
});

test("throwing undefined is still a failure", async () => {
  const pipe = ConverterPipe.new(() => Promise.reject(), { onError: "fail" });
  await expect(run(pipe, [1])).rejects.toThrow("ConverterPipe failed with undefined");
});

test("a borrowed channel's error, and a rejected prev.close(), fail the pipe", async () => {
  const channel = new Channel<number>();
  channel.close(failure);
  await expect(BufferPipe.newWithChannel(channel, 1).done).rejects.toBe(failure);
  const prev = { pipelineChan: new Channel<number>(), close: () => Promise.reject(failure) };
  await expect(BufferPipe.newWithPipeline(prev, 1).close()).rejects.toBe(failure);
});

test("a pipe that emits twice for one item fails, and is told of emitPart", async () => {
  class Twice extends Pipe<number, number> {
    static new = () => new Twice().open();
    protected onItem(item: Item<number, number>) {
      item.emit(1);
      item.emit(2);
    }
  }
  await expect(run(Twice.new(), [1])).rejects.toThrow(/Twice used an item after.*emitPart/);
});

test("a release that fails rejects done at the end of the chain", async () => {
  class Leaky extends Pipe<number, number> {
    static new = () => new Leaky().open();
    protected onItem = (item: Item<number, number>) => item.finish();
    protected override onRelease = () => Promise.reject(failure);
  }
  await expect(BufferPipe.newWithPipeline(Leaky.new(), 1).close()).rejects.toBe(failure);
});
