// The nine rules that every pipe keeps by itself, each as a check.
import assert from "node:assert/strict";
import { getEventListeners } from "node:events";
import { Channel } from "@gopipes/channel";
import type { Pipeline, PipeOptions } from "@gopipes/core";
import { type Bench, type Rules, safely } from "./bench.js";
import { globalTimeUsedBy, watchResources } from "./leftovers.js";
import { settle } from "./settle.js";
import { type Trial, withProbes } from "./trial.js";

async function keepsOrder(bench: Bench): Promise<void> {
  const items = safely(bench);
  const trial = await bench.start({ items });
  await trial.runToEnd(items.length);
  await trial.expectResultOf(items, "the output is not what should come of the input");
}

async function holdsBack({ subject, items, start }: Bench): Promise<void> {
  const { holds = 1, lossy } = subject;
  const trial = await start({ items: items() });
  if (trial.isSink) await trial.runToEnd(items().length);
  const { received, dropped } = await trial.blocked();
  const most = Math.max(...trial.readings.map(({ held }) => held));
  assert.ok(most <= holds, `it held ${most} items, and may hold ${holds}`);
  if (trial.source) assert.ok(received > 0, "an empty pipe must take one item, even with no reader");
  if (trial.isSink) return;
  const kept = received - (lossy ? dropped : 0) - (trial.pipe.outChan?.length ?? 0);
  const advice = dropped > 0 && !lossy ? `. It dropped ${dropped}: if it is meant to, set lossy` : "";
  assert.ok(kept <= holds, `with no reader it took ${kept} items, and may hold ${holds}${advice}`);
}

async function accounts(bench: Bench): Promise<void> {
  const items = safely(bench);
  const finished = await bench.start({ items });
  await finished.runToEnd(items.length);
  assert.equal(
    finished.stats().received,
    items.length,
    "received is not the number of items that it was given",
  );
  if (!finished.isSink)
    assert.equal(finished.stats().sent, finished.outputs.length, "sent is not what was read");
  assert.ok(
    finished.source?.outcomes.flat().every((outcome) => outcome === "ack") ?? true,
    "a good item was not acked",
  );

  const aborted = await bench.start({ items: bench.items(), end: false });
  await aborted.blocked();
  expectHeldAsCounted(aborted);
  await aborted.within("abort() to resolve", aborted.pipe.abort());
  const acked = aborted.source?.outcomes.flat().filter((outcome) => outcome === "ack").length ?? 0;
  if (!aborted.isSink && !bench.subject.lossy && !bench.subject.stores)
    assert.equal(acked, 0, "items were acked though nothing was read");
  aborted.pipe.outChan?.cancel();

  for (const trial of [finished, aborted]) {
    const { held, dropped } = trial.stats();
    assert.equal(held, 0, "it still holds items after it has ended");
    assert.equal(trial.drops.length, dropped, "onDrop was not called once for each drop");
    for (const stats of trial.readings) {
      const reasons = Object.values(stats.droppedBy).reduce((sum, count) => sum + count, 0);
      assert.equal(stats.received, stats.processed + stats.dropped + stats.held, "the counts do not add up");
      assert.equal(stats.dropped, reasons, "droppedBy does not add up to dropped");
    }
    for (const heard of trial.source?.outcomes ?? [])
      assert.equal(heard.length, 1, "a receipt was not settled once");
  }
}

/** While nothing is read, a pipe holds just those items of which their source has not heard. */
function expectHeldAsCounted(trial: Trial): void {
  const { source, pipe } = trial;
  if (!source || pipe.outChan?.length) return;
  const { held } = trial.stats();
  const unheard = source.outcomes.filter((heard) => heard.length === 0).length;
  assert.equal(held, unheard, `it has ${unheard} of its source's items, and says that it holds ${held}`);
}

async function passesTheEndOn({ items, start }: Bench): Promise<void> {
  for (const given of [items(0), items(1)]) {
    const trial = await start({ items: given });
    const { undelivered } = await trial.runToEnd(given.length);
    assert.equal(undelivered, 0, "it gave up items at the end of its input");
    await trial.expectResultOf(given, "it did not finish what it held");
  }
}

async function drainsOnClose(bench: Bench): Promise<void> {
  const items = safely(bench);
  const trial = await bench.start({ items, end: false });
  const { pipe, source, subject } = trial;
  await trial.blocked();
  // A pipe that waits for answers gets none from an output that nobody reads.
  const reading = subject.onOutput && trial.read();
  const closing = Promise.all([pipe.close({ timeout: Infinity }), pipe.close({ timeout: Infinity })]);
  const [report, again] = await trial.within("close() to resolve with no reader", closing);
  assert.deepEqual(again, report, "a second close() gave another report");
  assert.equal(report.undelivered, 0, "close() gave up items");
  assert.equal(report.unread, pipe.outChan?.length ?? 0, "unread is not what is left in outChan");
  assert.ok(source?.outChan.closed ?? true, "close() did not close the pipe before");
  await trial.within("the output to end", reading ?? trial.read());
  const { received, droppedBy } = trial.stats();
  await trial.expectResultOf(items.slice(droppedBy.skipped ?? 0, received), "close() lost items");
}

async function separatesErrors(bench: Bench): Promise<void> {
  const { subject, start } = bench;
  const [first, second] = bench.items(2);
  const failure = new Error("the source failed");
  const trial = await start({ items: [first], failure });
  if (trial.source) {
    const reading = trial.read().catch((error: unknown) => error);
    const seen = await trial.within("the failure to reach the output", reading);
    if (!trial.isSink) assert.equal(seen, failure, "the output did not end with the failure before it");
    const isFailure = (error: unknown): boolean => error === failure;
    await assert.rejects(
      trial.within("done to reject", trial.pipe.done),
      isFailure,
      "done did not reject with it",
    );
    await assert.rejects(trial.pipe.close(), isFailure, "close() did not reject with it");
    await trial.expectResultOf([first], "the failure overtook an item");
  }
  await assert.doesNotReject(
    trial.within("abort() to resolve", trial.pipe.abort(failure)),
    "abort() rejected",
  );

  if (!("badItem" in subject)) return;
  const mixed = await start({ items: [first, subject.badItem, second] });
  await assert.doesNotReject(mixed.runToEnd(3), "one bad item stopped the pipe");
  await mixed.expectResultOf([first, second], "one bad item cost a good one");
  assert.deepEqual(mixed.source?.outcomes, [["ack"], ["reject"], ["ack"]], "the bad item was not rejected");
}

async function leavesNothing(bench: Bench): Promise<void> {
  const items = safely(bench);
  const ends: Record<string, (trial: Trial, controller: AbortController) => Promise<unknown>> = {
    "its end": (trial) => trial.runToEnd(items.length),
    "its signal": async (trial, controller) => {
      await trial.blocked();
      controller.abort();
      await trial.within("done to resolve after its signal aborted", trial.pipe.done);
    },
  };
  for (const [name, end] of Object.entries(ends)) {
    const controller = new AbortController();
    const leftovers = watchResources();
    const trial = await bench.start({ items, signal: controller.signal, end: name === "its end" });
    await end(trial, controller);
    assert.equal(trial.clock.timers.length, 0, `a timer is still set after ${name}`);
    assert.equal(getEventListeners(controller.signal, "abort").length, 0, `it still listens to its signal`);
    // The test runner's own timers come and go.
    await trial.until("", () => leftovers().length === 0).catch(() => {});
    assert.deepEqual(leftovers(), [], `after ${name}, it left behind: ${leftovers().join(", ")}`);
  }
}

async function refusesBadArguments({ subject, items }: Bench): Promise<void> {
  const badClock = withProbes({ clock: 5 } as unknown as PipeOptions<unknown>);
  const constructions: Record<string, (prev: Pipeline<unknown>) => unknown> = {
    clock: (prev) =>
      "create" in subject ? subject.create(prev, badClock) : subject.createSource([], badClock),
    ...subject.badArguments,
  };
  for (const [argument, construct] of Object.entries(constructions)) {
    let closed = false;
    const pipelineChan = new Channel(1);
    const prev = { pipelineChan, close: () => (closed = true) };
    pipelineChan.trySend(items(1)[0]);
    await assert.rejects(
      async () => await construct(prev),
      (error) => error instanceof Error && error.message.includes(argument),
      `a bad ${argument} must throw an error that names it`,
    );
    await settle();
    assert.ok(!closed && pipelineChan.length === 1, `a bad ${argument} did not leave prev untouched`);
    if ("create" in subject) await (await subject.create(prev, withProbes({}))).abort();
  }
}

async function usesItsClock(bench: Bench): Promise<void> {
  const items = safely(bench);
  const used = await globalTimeUsedBy(
    async () => (await bench.start({ items })).runToEnd(items.length),
    bench.subject.timekeepers,
  );
  assert.deepEqual(used, [], `it was given a clock, and used ${used.join(", ")}`);
}

export const RULES: Rules = {
  "rule 1: order is kept": keepsOrder,
  "rule 2: backpressure": holdsBack,
  "rule 3: every item is accounted for": accounts,
  "rule 4: the end flows down": passesTheEndOn,
  "rule 5: close() drains the chain": drainsOnClose,
  "rule 6: two kinds of error": separatesErrors,
  "rule 7: nothing is left behind": leavesNothing,
  "rule 8: bad arguments throw at construction": refusesBadArguments,
  "rule 9: time comes from options.clock": usesItsClock,
};
