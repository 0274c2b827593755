import { type DropReason, type Item, sendAndConfirm } from "@gopipes/core";
import { emitPartFor } from "@gopipes/core/internal";
import { collect, settle, TrackedSource } from "@gopipes/testing";
import { describe, expect, test, vi } from "vitest";
import { ScriptedPipe } from "./scripted-pipe.js";
import { recordWarnings } from "@gopipes/test-support/warnings";

type Held = Item<string, string>;

async function holdingTwo(onDrop = vi.fn()) {
  const source = TrackedSource.from(["a", "b"]);
  const pipe = ScriptedPipe.after(source, { onDrop });
  await settle();
  const [first, second] = pipe.items as [Held, Held];
  return { source, pipe, first, second, onDrop };
}

describe("from outside the hooks", () => {
  test("a pipe can send an item's parts, and its end follows the last finish()", async () => {
    const { source, pipe, first, second } = await holdingTwo();
    const reading = collect(pipe);
    first.emitPart("a1");
    first.emitPart("a2");
    first.finish();
    await settle();
    expect(source.outcomes).toEqual([["ack"], []]);
    second.finish();
    expect(await reading).toEqual(["a1", "a2"]);
  });

  test("a pipe can drop a duplicate, whose source hears what becomes of the original", async () => {
    const { source, pipe, first, second, onDrop } = await holdingTwo();
    second.dropAsDuplicateOf(first);
    expect(onDrop.mock.calls).toEqual([["b", "duplicate", undefined]]);
    expect(source.outcomes).toEqual([[], []]);
    first.drop("too-large");
    await pipe.done;
    expect(source.outcomes).toEqual([["reject"], ["reject"]]);
  });

  test.each<[string, (item: Held, other: Held) => void]>([
    ["emitPart", (item) => item.emitPart("again")],
    ["finish", (item) => item.finish()],
    ["dropAsDuplicateOf", (item, other) => item.dropAsDuplicateOf(other)],
  ])("%s on a finished item fails the pipe, and does not throw at the caller", async (_, misuse) => {
    const { pipe, first, second } = await holdingTwo();
    first.finish();
    misuse(first, second);
    await expect(pipe.done).rejects.toThrow("used an item after it had emitted, finished or dropped it");
  });

  test("an item that a pipe admits is held like any other, and an abort drops it", async () => {
    const onDrop = vi.fn();
    const pipe = ScriptedPipe.new<string>({ onDrop });
    const items = [pipe.admit("a"), pipe.admit("b")];
    items[0]?.emit("A");
    expect(await collect(pipe, 1)).toEqual(["A"]);
    await pipe.abort("enough");
    expect(onDrop.mock.calls).toEqual([["b", "aborted", "enough"]]);
  });

  test("an item that a pipe has admitted is dropped before one that came later", async () => {
    const dropped: string[] = [];
    const pipe = ScriptedPipe.new<string>({ onDrop: (item) => void dropped.push(item) });
    pipe.admit("earlier");
    ScriptedPipe.new().act(() => {
      pipe.act(() => {});
      pipe.inChan.trySend("later");
    });
    await pipe.abort();
    expect(dropped).toEqual(["earlier", "later"]);
  });
});

describe("after an abort", () => {
  test.each<[string, (pipe: ScriptedPipe<string>, items: [Held, Held]) => void]>([
    ["dropAsDuplicateOf", (_, [first, second]) => second.dropAsDuplicateOf(first)],
    ["emitFor", (pipe, items) => pipe.emitFor(items, "ab")],
    ["emitPartFor", (pipe, items) => emitPartFor(pipe, items, "ab")],
  ])("%s does nothing", async (_, use) => {
    const warnings = recordWarnings();
    const { source, pipe, first, second } = await holdingTwo();
    await pipe.abort();
    pipe.act(() => use(pipe, [first, second]));
    await settle();
    expect(pipe.stats()).toMatchObject({ sent: 0, held: 0, dropped: 2, droppedBy: { aborted: 2 } });
    expect([source.outcomes, warnings]).toEqual([[["nak"], ["nak"]], []]);
  });

  test("a listener that comes too late for its item hears a nak", async () => {
    const { pipe, first } = await holdingTwo();
    await pipe.abort();
    const listener = vi.fn();
    first.onSettled(listener);
    expect(listener.mock.calls).toEqual([["nak", undefined]]);
  });

  test("a value that stands for no item gets a nak", async () => {
    const pipe = ScriptedPipe.new<string>();
    await pipe.abort();
    const listener = vi.fn();
    pipe.act(() => pipe.send("repeat", listener));
    expect(listener.mock.calls).toEqual([["nak"]]);
  });
});

test("a pipe hears what becomes of a value that stands for no item, and does not end before", async () => {
  const pipe = ScriptedPipe.new<string>();
  const [listener, ended] = [vi.fn(), vi.fn()];
  void pipe.done.then(ended);
  pipe.act(() => pipe.send("repeat", listener));
  pipe.inChan.close();
  const { value: delivery } = await pipe.deliveries().next();
  await settle();
  expect(ended).not.toHaveBeenCalled();
  delivery.reject("stale");
  await pipe.done;
  expect(listener.mock.calls).toEqual([["reject", "stale"]]);
});

test("an item that is dropped while a part of it waits to leave is dropped only once", async () => {
  const onDrop = vi.fn();
  const onItem = (item: Held): void => {
    item.emitPart("header");
    throw new Error("cut short");
  };
  const pipe = ScriptedPipe.new({ onItem, onDrop });
  await pipe.inChan.send("a");
  await pipe.abort();
  expect(onDrop.mock.calls).toEqual([["a", "error", new Error("cut short")]]);
  expect(pipe.stats()).toMatchObject({ received: 1, dropped: 1, held: 0 });
});

test.each([
  [["too-large", "overflow"], "a full queue dropped it"],
  [["overflow", "too-large"], "a full queue dropped it"],
  [["overflow", "expired"], "it got a nak"],
  [["expired", "overflow"], "it got a nak"],
] as const)("when an item's parts are dropped as %j, its sender hears that %s", async (reasons, message) => {
  const splitter = ScriptedPipe.new<string>({
    onItem(item) {
      for (const reason of reasons) item.emitPart(reason);
      item.finish();
    },
  });
  const dropper = ScriptedPipe.after(splitter, {
    onItem: (item) => item.drop(item.value as DropReason),
    onDrop() {},
  });
  await expect(sendAndConfirm(splitter.inChan, "whole")).rejects.toThrow(message);
  await dropper.close();
});

test("an overflow that onDrop fails on is not counted as undone, since its source never was to forget it", async () => {
  const source = TrackedSource.from(["a"]);
  const pipe = ScriptedPipe.after(source, {
    onItem: (item) => item.drop("overflow"),
    onDrop: (): unknown => Promise.reject(new Error("no disk")),
  });
  await expect(pipe.done).rejects.toThrow("no disk");
  expect([source.outcomes, pipe.stats().undoneBy]).toEqual([[["nak"]], undefined]);
});

test("a drop that a swamped onDrop misses gets a nak, so that its source keeps it", async () => {
  recordWarnings();
  const pipe = ScriptedPipe.new<number>({ onDrop: (): unknown => Promise.resolve() }, { role: "source" });
  const listener = vi.fn();
  pipe.act(() => {
    for (let n = 0; n < 65_536; n++) pipe.admit(n).drop("filtered");
    const missed = pipe.admit(-1);
    missed.onSettled(listener);
    missed.drop("filtered");
    pipe.end();
  });
  await pipe.close();
  expect(listener.mock.calls).toEqual([["nak", undefined]]);
  expect(pipe.stats().undoneBy).toEqual({ filtered: 1 });
});
