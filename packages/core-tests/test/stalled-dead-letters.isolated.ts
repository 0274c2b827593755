import { BufferPipe } from "@gopipes/buffer";
import { ConsumePipe } from "@gopipes/null-consume";
import { feed, settle, TrackedSource } from "@gopipes/testing";
import { afterAll, expect, test, vi } from "vitest";
import { recordWarnings } from "@gopipes/test-support/warnings";

// Core takes its timer for these waits when it is loaded, so only timers that are faked before that control them.
vi.hoisted(() => vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] }));
afterAll(() => void vi.useRealTimers());

function refuse(): never {
  throw new Error("a bad item");
}

/** An `onDrop` whose calls end when the test says. */
function heldOpen() {
  const calls: (() => void)[] = [];
  return { calls, onDrop: (): unknown => new Promise<void>((end) => calls.push(end)) };
}

async function pass(ms: number): Promise<void> {
  await settle();
  await vi.advanceTimersByTimeAsync(ms);
  await settle();
}

test("a slow onDrop gets no warning while its calls keep ending, and one when they stop", async () => {
  const warnings = recordWarnings();
  const { calls, onDrop } = heldOpen();
  const sink = ConsumePipe.new<number>(refuse, { onDrop });
  await feed(sink, [1, 2]);
  calls[0]?.();
  await pass(9999);
  expect(warnings).toEqual([]);
  await pass(1);
  expect(warnings).toEqual([
    expect.stringContaining("has waited 5000 ms for the promise that onDrop returned"),
  ]);
});

test("a pipe warns only once that its onDrop has stalled", async () => {
  const warnings = recordWarnings();
  const { calls, onDrop } = heldOpen();
  const sink = ConsumePipe.new<number>(refuse, { onDrop });
  for (const n of [0, 1]) {
    await sink.inChan.send(n);
    await pass(5000);
    calls[n]?.();
    await settle();
  }
  expect([calls.length, warnings.length]).toEqual([2, 1]);
});

test("when onDrop is abandoned, each item gets one nak, whether its call never began or ends later", async () => {
  const warnings = recordWarnings();
  const { calls, onDrop } = heldOpen();
  const source = TrackedSource.from(Array(300).keys());
  const buffer = BufferPipe.newWithPipeline(source, 300, { onDrop });
  await settle();
  const aborted = buffer.abort();
  await pass(1000);
  await aborted;
  for (const end of calls) end();
  await settle();
  expect(calls).toHaveLength(256);
  expect(source.outcomes).toEqual(Array.from({ length: 300 }, () => ["nak"]));
  expect(warnings).toEqual([expect.stringContaining("abandoned onDrop for 300 of its items")]);
});
