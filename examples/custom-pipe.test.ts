// Tests a pipe by itself, with no waiting: under node:test here, and the same under any other runner.
import assert from "node:assert/strict";
import { test } from "node:test";
import type { Pipeline } from "gopipes";
import { collect, conformance, feed, run, VirtualClock } from "gopipes/testing";
import { ChangesPipe } from "./custom-pipe.js";

await test("a repeat is skipped, and counted", async () => {
  const pipe = ChangesPipe.new<string>(60_000, { clock: new VirtualClock() });
  assert.deepEqual(await run(pipe, ["up", "up", "down", "up"]), ["up", "down", "up"]);
  assert.deepEqual(pipe.stats().droppedBy, { skipped: 1 });
});

await test("a repeat passes once the quiet time is over", async () => {
  const clock = new VirtualClock();
  const pipe = ChangesPipe.new<string>(60_000, { clock });
  const output = collect(pipe);
  await feed(pipe, ["up"]);
  await clock.advance(59_999);
  await feed(pipe, ["up"]);
  assert.equal(pipe.stats().sent, 1);
  await clock.advance(1);
  await feed(pipe, ["up"]);
  await pipe.close();
  assert.deepEqual(await output, ["up", "up"]);
});

// The rules that every pipe keeps: order, backpressure, closing, errors and the rest.
const checks = conformance({
  create: (prev: Pipeline<number>, options) => ChangesPipe.newWithPipeline(prev, 60_000, options),
  item: (index) => index,
  badArguments: { quietTime: (prev) => ChangesPipe.newWithPipeline(prev, -1) },
});
for (const check of checks) await test(check.name, check.run);
