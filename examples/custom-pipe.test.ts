// Tests a pipe by itself, with no waiting: under node:test here, and the same under any other runner.
import assert from "node:assert/strict";
import { test } from "node:test";
import type { Pipeline } from "gopipes";
import { collect, conformance, feed, run, settle, VirtualClock } from "gopipes/testing";
import { type Numbered, ReorderPipe } from "./custom-pipe.js";

const numbered = (...seqs: number[]): Numbered[] => seqs.map((seq) => ({ seq }));

await test("items leave in order, and a repeat of one that waits is dropped", async () => {
  const pipe = ReorderPipe.new(1_000, { clock: new VirtualClock() });
  assert.deepEqual(await run(pipe, numbered(2, 1, 2, 0)), numbered(0, 1, 2));
  assert.deepEqual(pipe.stats().droppedBy, { duplicate: 1 });
});

await test("a gap is given up after its time, and the item that comes too late is dropped", async () => {
  const clock = new VirtualClock();
  const late: Numbered[] = [];
  const pipe = ReorderPipe.new(1_000, { clock, onDrop: (item) => late.push(item) });
  const output = collect(pipe);
  await feed(pipe, numbered(0, 3));
  await clock.advance(999);
  await feed(pipe, numbered(2));
  assert.equal(pipe.stats().sent, 1);
  await clock.advance(1);
  assert.equal(pipe.stats().sent, 3);
  await feed(pipe, numbered(1));
  await pipe.close();
  assert.deepEqual([await output, late], [numbered(0, 2, 3), numbered(1)]);
});

await test("a full pipe gives up on a gap at once", async () => {
  const pipe = ReorderPipe.new(1_000, { clock: new VirtualClock() });
  const items = Array.from({ length: 100 }, (_, index) => ({ seq: index + 1 }));
  const output = collect(pipe);
  await feed(pipe, items);
  await settle();
  assert.equal(pipe.stats().sent, 100);
  await pipe.close();
  assert.deepEqual(await output, items);
});

await test("at the end of the input, what waits is passed on", async () => {
  const pipe = ReorderPipe.new(1_000, { clock: new VirtualClock() });
  assert.deepEqual(await run(pipe, numbered(5, 3)), numbered(3, 5));
});

// The rules that every pipe keeps: order, backpressure, closing, errors and the rest.
const checks = conformance({
  create: (prev: Pipeline<Numbered>, options) => ReorderPipe.newWithPipeline(prev, 1_000, options),
  item: (seq) => ({ seq }),
  holds: 100,
  badItem: { seq: -1 },
  badArguments: { patience: (prev) => ReorderPipe.newWithPipeline(prev, -1) },
});
for (const check of checks) await test(check.name, check.run);
