import { BufferPipe } from "@gopipes/buffer";
import { select } from "@gopipes/channel";
import { ConverterPipe, FlatMapPipe, SKIP } from "@gopipes/converter";
import { type Delivery, type Item, Pipe, type Pipeline } from "@gopipes/core";
import { ConsumePipe } from "@gopipes/null-consume";
import { settle, TrackedSource, VirtualClock } from "@gopipes/testing";
import { expect, test, vi } from "vitest";

const quiet = { onDrop() {} };

test("a sink acks when its function has returned, and the source waits for that", async () => {
  const clock = new VirtualClock();
  const source = TrackedSource.from([1]);
  const done = vi.fn();
  void source.done.then(done);
  ConsumePipe.newWithPipeline(source, () => clock.sleep(100));
  await clock.advance(99);
  expect([source.outcomes, done.mock.calls]).toEqual([[[]], []]);
  await clock.advance(1);
  expect(source.outcomes).toEqual([["ack"]]);
  expect(done).toHaveBeenCalled();
});

test("an intended drop acks, an error rejects, and an abort naks", async () => {
  const source = TrackedSource.from(["skip", "throw", "hold"]);
  const pipe = ConverterPipe.newWithPipeline(
    source,
    (word) => (word === "skip" ? SKIP : word === "throw" ? JSON.parse(word) : word),
    quiet,
  );
  await settle();
  await pipe.abort();
  expect(source.outcomes).toEqual([["ack"], ["reject"], ["nak"]]);
});

test("receive, tryReceive and select ack at once", async () => {
  const source = TrackedSource.from([1, 2, 3]);
  await source.outChan.receive();
  source.outChan.tryReceive();
  await select({ out: source.outChan });
  expect(source.outcomes).toEqual([["ack"], ["ack"], ["ack"]]);
});

test("for await acks after the body, and naks an item whose body throws", async () => {
  const source = TrackedSource.from([1, 2]);
  const during: string[] = [];
  const loop = async () => {
    for await (const n of source) {
      during.push(JSON.stringify(source.outcomes));
      if (n === 2) throw new Error("no");
    }
  };
  await expect(loop()).rejects.toThrow("no");
  expect(during).toEqual(["[[]]", '[["ack"],[]]']);
  expect(source.outcomes).toEqual([["ack"], ["nak"]]);
});

test("a delivery is settled by its first call only", async () => {
  const source = TrackedSource.from(["ack", "nak", "reject"] as const);
  for await (const delivery of source.deliveries()) {
    delivery[delivery.value](new Error("bad"));
    delivery.ack();
  }
  expect(source.outcomes).toEqual([["ack"], ["nak"], ["reject"]]);
});

test("a closing source goes on settling acks until the chain has drained", async () => {
  const source = TrackedSource.from([1, 2], { end: false });
  const buffer = BufferPipe.newWithPipeline(source, 2);
  await settle();
  const deliveries = buffer.deliveries();
  const closed = vi.fn();
  void buffer.close().then(closed);
  const held: Delivery<number>[] = [];
  for await (const delivery of deliveries) held.push(delivery);
  await settle();
  expect(closed).not.toHaveBeenCalled();
  for (const delivery of held) delivery.ack();
  await buffer.done;
  expect(source.outcomes).toEqual([["ack"], ["ack"]]);
});

test.each([
  [["ack", "ack"], "ack"],
  [["ack", "reject"], "reject"],
  [["nak", "reject"], "nak"],
  [[], "ack"],
] as const)("parts settled as %j settle their item as %s", async (parts, outcome) => {
  const source = TrackedSource.from([parts]);
  for await (const delivery of FlatMapPipe.newWithPipeline(source, (all) => all).deliveries()) {
    expect(source.outcomes).toEqual([[]]);
    delivery[delivery.value](new Error("bad"));
  }
  expect(source.outcomes).toEqual([[outcome]]);
});

test("a value made of several items settles them all", async () => {
  class Pairs extends Pipe<number, number[]> {
    static after = (prev: Pipeline<number>) => new Pairs().follow(prev);
    #items: Item<number, number[]>[] = [];
    protected override hasRoom = () => true;
    protected onItem(item: Item<number, number[]>) {
      if (this.#items.push(item) < 2) return;
      const pair = this.#items.splice(0);
      this.emitFor(
        pair,
        pair.map(({ value }) => value),
      );
    }
  }
  const source = TrackedSource.from([1, 2, 3, 4]);
  for await (const { value, ack, nak } of Pairs.after(source).deliveries()) (value[0] === 1 ? ack : nak)();
  expect(source.outcomes).toEqual([["ack"], ["ack"], ["nak"], ["nak"]]);
});
