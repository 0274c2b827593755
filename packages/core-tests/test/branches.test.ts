import { BufferPipe } from "@gopipes/buffer";
import { type Item, type Pipeline, sendAndConfirm } from "@gopipes/core";
import { FanOutPipe, survey, type Tap } from "@gopipes/core/author";
import { BroadcastPipe } from "@gopipes/fan";
import { ConsumePipe, NullConsumePipe } from "@gopipes/null-consume";
import { collect, settle, TrackedSource, VirtualClock } from "@gopipes/testing";
import { describe, expect, test } from "vitest";
import { ScriptedPipe } from "./scripted-pipe.js";

/** The least that an author can write: one tap, with no `onChange`, and no pipe on it. */
class OneTap<T> extends FanOutPipe<T> {
  static after<T>(prev: Pipeline<T>): Pipeline<T> {
    const pipe = new OneTap<T>().follow(prev);
    return (pipe.#tap = pipe.tap((tap) => tap)).pipeline;
  }

  #tap: Tap<T> | undefined;
  #item: Item<T, never> | undefined;

  protected onItem(item: Item<T, never>) {
    this.#item = item;
  }

  protected override step() {
    const item = this.#item;
    if (!item || !this.#tap?.wanted) return false;
    this.#item = undefined;
    this.#tap.give(item);
    item.finish();
    return true;
  }
}

describe("a tap", () => {
  test("with no onChange has step called when its reader comes", async () => {
    const tap = OneTap.after(TrackedSource.from([1, 2]));
    await settle();
    expect(await collect(tap)).toEqual([1, 2]);
  });

  test("gives a waiting item to tryReceive, even inside a callback", async () => {
    const { pipelineChan } = OneTap.after(TrackedSource.from([1]));
    await settle();
    const got: unknown[] = [];
    ConsumePipe.new(() => got.push(pipelineChan.tryReceive())).inChan.trySend(undefined);
    expect(got).toEqual([{ done: false, value: 1 }]);
  });

  test("closes the chain before it", async () => {
    const source = TrackedSource.from([], { end: false });
    await OneTap.after(source).close();
    expect(source.outChan.tryReceive()).toEqual({ done: true, value: undefined });
  });
});

test("a branch's reject reaches the sender with its error", async () => {
  const copies = BroadcastPipe.new<string>();
  NullConsumePipe.newWithPipeline(copies.branch());
  ConsumePipe.newWithPipeline(copies.branch(), (text) => JSON.parse(text), { onDrop() {} });
  await expect(sendAndConfirm(copies.inChan, "{")).rejects.toThrow(SyntaxError);
});

test("a branch whose pipes outlast its broadcast keeps its own counts", async () => {
  const clock = new VirtualClock();
  const copies = BroadcastPipe.new<number>({ name: "copies" });
  const main = copies.branch({ name: "main" });
  const side = copies.branch({ name: "side" });
  const slow = ConsumePipe.newWithPipeline(side, () => clock.sleep(10), { name: "slow" });
  await copies.inChan.send(1);
  await side.abort();
  await main.abort();
  await clock.advance(10);
  await slow.done;
  const { stages } = main.report({ scope: "graph" });
  expect(stages.map(({ name }) => name)).toEqual(["copies", "main", "side", "slow"]);
});

test("a graph's survey leaves out a branch that has ended, also as the input of a pipe that came later", async () => {
  const copies = BroadcastPipe.new<number>({ name: "copies" });
  copies.branch({ name: "main" });
  const side = copies.branch({ name: "side" });
  await side.abort();
  await settle();
  const late = BufferPipe.newWithPipeline(side, 1, { name: "late" });
  const pipes = survey("late", [late], { scope: "graph" });
  expect(pipes.map((pipe) => [pipe.stats().name, pipe.inputs])).toEqual([
    ["copies", []],
    ["late", []],
    ["main", [0]],
  ]);
});

test("a pipe that follows another after it has stopped does not keep that one from being aborted", async () => {
  const source = TrackedSource.from([], { end: false });
  const pipe = ScriptedPipe.new<never>();
  await pipe.abort();
  await pipe.follow(source).abort();
  expect(source.stats().waitingOn).toBe("nothing");
});
