import { AsyncLocalStorage } from "node:async_hooks";
import { BufferPipe } from "@gopipes/buffer";
import { ConverterPipe } from "@gopipes/converter";
import { nextTurn } from "@gopipes/core/author";
import { GeneratorPipe } from "@gopipes/generator";
import { ConsumePipe } from "@gopipes/null-consume";
import { feed, settle } from "@gopipes/testing";
import { expect, test } from "vitest";

const storage = new AsyncLocalStorage<string>();
const NAMES = ["a", "b", "c", "d"];

test.each([
  ["an async", true],
  ["a sync", false],
])("senders that share %s sink never run as one another", async (_, isAsync) => {
  const strays: string[] = [];
  const consume = (sender: string) => {
    if (![sender, "made"].includes(storage.getStore() ?? ""))
      strays.push(`${sender} as ${storage.getStore()}`);
    return isAsync ? nextTurn() : undefined;
  };
  const sink = storage.run("made", () => ConsumePipe.new(consume));
  await Promise.all(NAMES.map((name) => storage.run(name, () => feed(sink, Array<string>(20).fill(name)))));
  expect((await sink.close()).stages[0]?.processed).toBe(80);
  expect(strays).toEqual([]);
});

test("a function sees the context in which its pipe was made, not that of the pipe before or of the reader", async () => {
  const seen = new Set<string>();
  const noting = (name: string) => (n: number) => (seen.add(`${name} in ${storage.getStore()}`), n);
  const source = storage.run("source", () => GeneratorPipe.from(Array(100).keys()));
  const first = storage.run("a", () => ConverterPipe.newWithPipeline(source, noting("first")));
  const second = storage.run("a", () => ConverterPipe.newWithPipeline(first, noting("second")));
  const third = storage.run("b", () => ConverterPipe.newWithPipeline(second, noting("third")));
  await storage.run("reader", async () => {
    while (!(await third.outChan.next()).done);
  });
  expect([...seen]).toEqual(["first in a", "second in a", "third in b"]);
});

test("onDrop does not run as the sender that pushed the item out, or as the caller of abort()", async () => {
  const seen: unknown[] = [];
  const onDrop = () => void seen.push(storage.getStore());
  const buffer = storage.run("made", () => BufferPipe.new<string>(1, { overflow: "drop-oldest", onDrop }));
  await settle();
  for (const name of ["a", "b"]) await storage.run(name, () => buffer.inChan.send(name));
  await storage.run("c", () => buffer.abort());
  expect(seen).toEqual(["made", "made"]);
});

test("a shared limit that keeps no context does not lend one pipe's to another", async () => {
  const waiting: (() => void)[] = [];
  const enqueue = <R>(call: () => R | PromiseLike<R>) =>
    new Promise<R>((resolve) => waiting.push(() => resolve(call())));
  const concurrency = Object.assign(enqueue, { concurrency: 1 });
  const seen: unknown[] = [];
  for (const name of NAMES)
    storage
      .run(name, () => ConsumePipe.new(() => seen.push(storage.getStore()), { concurrency }))
      .inChan.trySend(1);
  storage.run("the limit's", () => waiting.forEach((begin) => begin()));
  await settle();
  expect(seen).toEqual(NAMES);
});

test("a function sees a storage that was first used after the pipes before it were made", async () => {
  const before = ConverterPipe.newWithPipeline(GeneratorPipe.from([1, 2, 3]), String);
  const later = new AsyncLocalStorage<string>();
  const seen: unknown[] = [];
  await later.run("made", () => ConsumePipe.newWithPipeline(before, () => seen.push(later.getStore()))).done;
  expect(seen).toEqual(["made", "made", "made"]);
});
