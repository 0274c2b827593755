import { BufferPipe } from "@gopipes/buffer";
import { ConverterPipe, SKIP, TransformPipe } from "@gopipes/converter";
import { type PipeOptions, sendAndConfirm, SourcePipe } from "@gopipes/core";
import { GeneratorPipe } from "@gopipes/generator";
import { ConsumePipe, NullConsumePipe } from "@gopipes/null-consume";
import { OnlyOncePipe } from "@gopipes/only-once";
import { recordWarnings } from "@gopipes/test-support/warnings";
import { collect, feed, settle, TrackedSource, VirtualClock } from "@gopipes/testing";
import { describe, expect, test, vi } from "vitest";

const upTo = (count: number) => [...Array(count).keys()];

function refuse(): never {
  throw new Error("a bad item");
}

/** An `onDrop` that takes 10 ms, and counts its calls. */
function slowly(clock: VirtualClock) {
  const seen = { calls: 0, ended: 0, most: 0 };
  const onDrop = (): unknown => {
    seen.most = Math.max(seen.most, ++seen.calls - seen.ended);
    return clock.sleep(10).then(() => seen.ended++);
  };
  return { seen, options: { clock, onDrop } };
}

test("the item on which a pipe fails gets a nak, and onDrop still sees it", async () => {
  const source = TrackedSource.from([1]);
  const onDrop = vi.fn();
  await expect(ConsumePipe.newWithPipeline(source, refuse, { onError: "fail", onDrop }).done).rejects.toThrow(
    "bad",
  );
  expect(source.outcomes).toEqual([["nak"]]);
  expect(onDrop.mock.calls).toEqual([[1, "error", new Error("a bad item")]]);
});

test.each([
  ["throws", () => refuse()],
  ["rejects", async () => refuse()],
])("an onDrop that %s fails the pipe, even for a filtered item, which gets a nak", async (_, onDrop) => {
  const source = TrackedSource.from([1]);
  const pipe = ConverterPipe.newWithPipeline(source, () => SKIP, { onDrop: (): unknown => onDrop() });
  await expect(collect(pipe)).rejects.toThrow("a bad item");
  await expect(pipe.done).rejects.toThrow("a bad item");
  expect(pipe.stats()).toMatchObject({ droppedBy: { filtered: 1 }, undoneBy: { filtered: 1 } });
  expect(source.outcomes).toEqual([["nak"]]);
});

test("a duplicate's source waits for onDrop, as well as for the original", async () => {
  const clock = new VirtualClock();
  const source = TrackedSource.from([1, 1]);
  NullConsumePipe.newWithPipeline(OnlyOncePipe.newWithPipeline(source, 100, slowly(clock).options));
  await clock.advance(9);
  expect(source.outcomes).toEqual([["ack"], []]);
  await clock.advance(1);
  expect(source.outcomes).toEqual([["ack"], ["ack"]]);
});

describe("at most 256 calls are under way", () => {
  test("while the source is held back, and close() waits for them", async () => {
    const clock = new VirtualClock();
    const { seen, options } = slowly(clock);
    const source = GeneratorPipe.new(() => 1);
    const sink = ConsumePipe.newWithPipeline(source, refuse, options);
    await clock.advance(25);
    expect([source.stats().sent, sink.stats().waitingOn]).toEqual([3 * 256, "work"]);
    const closed = sink.close().then(() => ({ ...seen }));
    await clock.advance(10);
    expect(await closed).toEqual({ calls: 3 * 256, ended: 3 * 256, most: 256 });
  });

  test("when an abort drops more than that at once", async () => {
    const clock = new VirtualClock();
    const { seen, options } = slowly(clock);
    const buffer = BufferPipe.new<number>(1000, options);
    await feed(buffer, upTo(1000));
    const aborted = buffer.abort().then(() => ({ ...seen }));
    await clock.advance(40);
    expect(await aborted).toEqual({ calls: 1000, ended: 1000, most: 256 });
  });

  class Flood extends SourcePipe<number> {
    static new = (options: PipeOptions<number>) => new Flood(options).open();
    lose(count: number) {
      this.act(() => upTo(count).forEach((n) => this.admit(n).drop("overflow")));
    }
  }

  test("in a source that cannot be held back, which says when onDrop misses some", async () => {
    const warnings = recordWarnings();
    let calls = 0;
    const flood = Flood.new({ onDrop: (): unknown => Promise.resolve(calls++) });
    flood.lose(70_000);
    await flood.close();
    expect([calls, flood.stats().dropped]).toEqual([65_536, 70_000]);
    expect(warnings).toEqual([expect.stringContaining("Flood has 65536 drops waiting for onDrop")]);
  });
});

test("a lossy queue goes on passing items while its onDrop is behind", async () => {
  const clock = new VirtualClock();
  const buffer = BufferPipe.new<number>(2, { ...slowly(clock).options, overflow: "drop-newest" });
  await feed(buffer, upTo(258));
  expect(await collect(buffer, 2)).toEqual([0, 1]);
  // An onDrop that is left waiting would give a warning in a later test.
  await Promise.all([buffer.abort(), clock.advance(1000)]);
});

test.each(["close", "abort"] as const)(
  "an onDrop that returns its own pipe's %s() is not waited for",
  async (end) => {
    const warnings = recordWarnings();
    const clock = new VirtualClock();
    const sink: ConsumePipe<number> = ConsumePipe.new(refuse, { clock, onDrop: (): unknown => sink[end]() });
    await sink.inChan.send(1);
    await sink.done;
    expect(warnings).toEqual([]);
  },
);

test("an onDrop that returns the done of another chain is waited for", async () => {
  const source = TrackedSource.from([1]);
  const keep = (n: number): unknown =>
    ConsumePipe.newWithPipeline(GeneratorPipe.from([n]), refuse, { onError: "fail" }).done;
  await expect(ConverterPipe.newWithPipeline(source, () => SKIP, { onDrop: keep }).done).rejects.toThrow(
    "a bad item",
  );
  expect(source.outcomes).toEqual([["nak"]]);
});

test("an onDrop that rejects after a later stage has ended early still fails the chain", async () => {
  const clock = new VirtualClock();
  const onDrop = (): unknown => clock.sleep(10).then(refuse);
  const odd = ConverterPipe.newWithPipeline(GeneratorPipe.from([0, 1, 2]), (n) => n || SKIP, { onDrop });
  const first = TransformPipe.newWithPipeline(odd, async function* (items) {
    for await (const n of items) return yield n;
  });
  const failure = NullConsumePipe.newWithPipeline(first).done.catch(String);
  await clock.advance(10);
  expect(await failure).toBe("Error: a bad item");
});

describe("sendAndConfirm", () => {
  test("resolves once the pipe has finished with the value", async () => {
    const clock = new VirtualClock();
    const sink = ConsumePipe.new(() => clock.sleep(10));
    const confirmed = vi.fn();
    for (const n of [1, 2]) void sendAndConfirm(sink.inChan, n).then(() => confirmed(n));
    await clock.advance(19);
    expect(confirmed.mock.calls).toEqual([[1]]);
    await clock.advance(1);
    expect(confirmed.mock.calls).toEqual([[1], [2]]);
  });

  test("rejects with the cause, for a value that is dropped, still waits, or comes too late", async () => {
    const sink = ConsumePipe.new(() => Promise.reject(new Error("no room")), {
      onError: "fail",
      onDrop() {},
    });
    sink.done.catch(() => {});
    const sends = Promise.allSettled([sendAndConfirm(sink.inChan, 1), sendAndConfirm(sink.inChan, 2)]);
    expect(await sends).toEqual(Array(2).fill({ status: "rejected", reason: new Error("no room") }));
    await expect(sendAndConfirm(sink.inChan, 3)).rejects.toThrow("no room");

    const full = BufferPipe.new<number>(1, { overflow: "drop-newest", onDrop() {} });
    await full.inChan.send(1);
    await settle();
    await expect(sendAndConfirm(full.inChan, 2)).rejects.toThrow("a full queue dropped it");
  });
});
