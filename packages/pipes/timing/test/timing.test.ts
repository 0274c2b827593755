import { Channel } from "@gopipes/channel";
import type { Pipeline } from "@gopipes/core";
import { BroadcastPipe } from "@gopipes/fan";
import { ConsumePipe } from "@gopipes/null-consume";
import { collect, conformance, feed, settle, TrackedSource, VirtualClock } from "@gopipes/testing";
import { describe, expect, test, vi } from "vitest";
import { DebouncePipe, IdleTimeoutPipe, SamplePipe } from "../src/index.js";

const boom = new Error("boom");
const item = (index: number) => index;

/** Sends each time as an item at that time, and gives `[time, item]` for each that has come out by `until`. */
async function play(Kind: typeof DebouncePipe | typeof SamplePipe, times: number[], until: number) {
  const clock = new VirtualClock();
  const pipe = Kind.new<number>(10, { clock });
  const seen: number[][] = [];
  ConsumePipe.newWithPipeline(pipe, (n) => seen.push([clock.now(), n]));
  for (const time of times) clock.setTimer(() => void pipe.inChan.send(time), time);
  await clock.advance(until);
  return { seen, pipe, clock };
}

describe.each([
  ["DebouncePipe", DebouncePipe, "quiet"],
  ["SamplePipe", SamplePipe, "every"],
] as const)("%s", (_, Kind, argument) => {
  test.each(
    conformance({
      create: (prev: Pipeline<number>, options) => Kind.newWithPipeline(prev, 10, options),
      item,
      // The kit's items come all at once. Of a closed pipe, it asks only about those that were not skipped.
      expected: (items) => items.slice(-1),
      lossy: true,
      badArguments: { [argument]: (prev: Pipeline<number>) => Kind.newWithPipeline(prev, 0) },
    }),
  )("$name", ({ run }) => run());

  test("a superseded item is acked as skipped, and the last hears what its reader says", async () => {
    const source = TrackedSource.from([1, 2, 3]);
    const onDrop = vi.fn<(n: number, reason: string) => void>();
    const pipe = Kind.newWithPipeline(source, 10, { onDrop, clock: new VirtualClock() });
    const last = await pipe.deliveries().next();
    expect(source.outcomes).toEqual([["ack"], ["ack"], []]);
    last.value.nak();
    await pipe.done;
    expect(source.outcomes[2]).toEqual(["nak"]);
    expect(onDrop.mock.calls.map(([n, reason]) => `${n} ${reason}`)).toEqual(["1 skipped", "2 skipped"]);
  });

  test("close() passes the waiting item on, with no time passing", async () => {
    const clock = new VirtualClock();
    const channel = new Channel<string>();
    const pipe = Kind.newWithChannel(channel, 10, { clock });
    await channel.send("a");
    expect(await pipe.close()).toMatchObject({ undelivered: 0, unread: 1 });
    expect([await collect(pipe), clock.timers]).toEqual([["a"], []]);
  });

  test("the item on which the next pipe fails is delivered again", async () => {
    const clock = new VirtualClock();
    const source = TrackedSource.from([1], { end: false });
    const pipe = Kind.newWithPipeline(source, 10, { clock });
    const sink = ConsumePipe.newWithPipeline(pipe, () => Promise.reject(boom), { onError: "fail" });
    await Promise.all([expect(sink.done).rejects.toBe(boom), clock.advance(10)]);
    expect([source.outcomes, clock.timers]).toEqual([[["nak"]], []]);
  });

  test("in a branch, it costs the other branch nothing", async () => {
    const source = TrackedSource.from([1, 2, 3]);
    const copies = BroadcastPipe.newWithPipeline(source);
    const thinned = Kind.newWithPipeline(copies.branch(), 10, { clock: new VirtualClock() });
    expect(await Promise.all([collect(thinned), collect(copies.branch())])).toEqual([[3], [1, 2, 3]]);
    await source.done;
    expect(source.outcomes).toEqual([["ack"], ["ack"], ["ack"]]);
  });

  test("a burst sets one timer, and an idle pipe has none", async () => {
    const clock = new VirtualClock();
    const setTimer = vi.spyOn(clock, "setTimer");
    const pipe = Kind.new<number>(10, { clock });
    await feed(pipe, [1, 2, 3, 4]);
    await clock.advance(100);
    expect([setTimer.mock.calls.length, clock.timers]).toEqual([1, []]);
    await pipe.abort();
  });
});

describe("DebouncePipe", () => {
  test("each item starts the quiet time again", async () => {
    const { seen, pipe } = await play(DebouncePipe, [1, 9, 18, 40], 100);
    expect(seen.join(" ")).toBe("28,18 50,40");
    expect(pipe.stats().droppedBy).toEqual({ skipped: 2 });
  });

  test("a slow reader loses no item that has had its quiet time, and holds the source back", async () => {
    const clock = new VirtualClock();
    const pipe = DebouncePipe.new<number>(10, { clock });
    for (const n of [1, 2, 3]) {
      void pipe.inChan.send(n);
      await clock.advance(20);
    }
    expect(pipe.stats()).toMatchObject({ held: 2, dropped: 0, waitingOn: "output" });
    const [items] = await Promise.all([collect(pipe, 3), clock.advance(10)]);
    expect(items).toEqual([1, 2, 3]);
  });
});

describe("SamplePipe", () => {
  test("it keeps to its ticks, and repeats nothing", async () => {
    const { seen } = await play(SamplePipe, [1, 9, 18, 47], 100);
    expect(seen.join(" ")).toBe("10,9 20,18 50,47");
  });

  test("a late reader gets the latest item at once", async () => {
    const clock = new VirtualClock();
    const pipe = SamplePipe.new<number>(10, { clock });
    for (const n of [1, 2, 3]) {
      await pipe.inChan.send(n);
      await clock.advance(13);
    }
    expect(pipe.stats()).toMatchObject({ held: 1, waitingOn: "output" });
    expect(await pipe.outChan.receive()).toBe(3);
  });
});

describe("IdleTimeoutPipe", () => {
  test.each(
    conformance({
      create: (prev: Pipeline<number>, options) => IdleTimeoutPipe.newWithPipeline(prev, 1_000, options),
      item,
      badArguments: { ms: (prev) => IdleTimeoutPipe.newWithPipeline(prev, Number.NaN) },
    }),
  )("$name", ({ run }) => run());

  test("it fails when no first item comes, and stops its source", async () => {
    const clock = new VirtualClock();
    const source = TrackedSource.from([], { end: false });
    const pipe = IdleTimeoutPipe.newWithPipeline(source, 10, { clock, name: "feed" });
    const failure = { name: "TimeoutError", message: "feed got no item for 10 ms" };
    await Promise.all([expect(collect(pipe)).rejects.toMatchObject(failure), clock.advance(10)]);
    expect([source.outChan.closed, clock.timers]).toEqual([true, []]);
  });

  test("the wait begins again when the reader has taken an item, however late", async () => {
    const clock = new VirtualClock();
    const pipe = IdleTimeoutPipe.new<string>(10, { clock });
    const failedAt = pipe.done.catch(() => clock.now());
    await clock.advance(9);
    await pipe.inChan.send("a");
    await clock.advance(91);
    expect(await pipe.outChan.receive()).toBe("a");
    await clock.advance(9);
    await Promise.all([pipe.inChan.send("b"), pipe.outChan.receive()]);
    await clock.advance(100);
    expect(await failedAt).toBe(119);
  });

  test("a chain that is slow to drain on close() is not idle", async () => {
    const clock = new VirtualClock();
    const pipelineChan = new Channel<string>();
    const slow = { pipelineChan, close: () => clock.sleep(50).then(() => pipelineChan.send("last")) };
    const closing = IdleTimeoutPipe.newWithPipeline(slow, 10, { clock }).close();
    await clock.advance(50);
    expect(await closing).toMatchObject({ unread: 1 });
  });

  test("Infinity sets no timer", async () => {
    const clock = new VirtualClock();
    const pipe = IdleTimeoutPipe.newWithChannel(new Channel(), Infinity, { clock });
    await settle();
    expect(clock.timers).toEqual([]);
    await pipe.close();
  });
});
