import { TimeoutError } from "@gopipes/core";
import { settle, VirtualClock } from "@gopipes/testing";
import pLimit from "p-limit";
import { expect, test } from "vitest";
import { ConverterPipe } from "../src/index.js";
import { fail, never, timeline } from "./timeline.js";

const LATE = "TimeoutError: a call in ConverterPipe took longer than 100 ms";

test("each call has its own time, and only one that runs out of it is dropped", async () => {
  const { clock, results, drops } = timeline(
    [60, 500, 99, 101],
    (ms, _, time) => time.sleep(ms).then(() => ms),
    {
      concurrency: 2,
      ordered: false,
      timeout: 100,
    },
  );
  await clock.advance(1000);
  expect([results, drops]).toEqual([
    ["60@60", "99@159"],
    [`500 ${LATE}@100`, `101 ${LATE}@200`],
  ]);
});

test("it aborts that attempt's signal alone, whether it is read early, late or from a copy", async () => {
  const contexts: { readonly signal: AbortSignal }[] = [];
  const { clock, results } = timeline(
    "a",
    (item, context) => (
      contexts.push(context.attempt === 2 ? context : { ...context }),
      context.attempt < 3 ? never() : Promise.resolve(item)
    ),
    { timeout: 100, retry: { delay: 10 } },
  );
  await clock.advance(1000);
  expect(results).toEqual(["a@220"]);
  expect(contexts.map(({ signal }) => signal.reason instanceof TimeoutError)).toEqual([true, true, false]);
});

test("the error is the TimeoutError, whatever the function makes of the abort, then or later", async () => {
  const { clock, drops } = timeline(
    ["then", "later"],
    (item, { signal }, time) =>
      item === "later"
        ? time.sleep(150).then(() => fail())
        : new Promise((_, reject) => signal.addEventListener("abort", () => reject(new Error("aborted")))),
    { timeout: 100 },
  );
  await clock.advance(1000);
  expect(drops).toEqual([`then ${LATE}@100`, `later ${LATE}@200`]);
});

test("the time does not run while a call waits for a shared slot or for its key", async () => {
  const concurrency = pLimit(1);
  const { clock, results } = timeline("aab", (item, _, time) => time.sleep(90).then(() => item), {
    concurrency,
    key: (item) => item,
    timeout: 100,
  });
  await clock.advance(1000);
  expect(results).toHaveLength(3);
});

test("an abort of the pipe reaches the attempt's signal, and frees its shared slot", async () => {
  const [signals, concurrency, reason] = [[] as AbortSignal[], pLimit(1), new Error("enough")];
  const { clock, pipe } = timeline("a", (_, { signal }) => (signals.push(signal), never()), {
    concurrency,
    timeout: 100,
  });
  await clock.advance(10);
  await pipe.abort(reason);
  expect(await concurrency(() => [signals[0]?.reason, clock.timers])).toEqual([reason, []]);
});

test("so does an abort from inside the call", async () => {
  const signals: AbortSignal[] = [];
  const { clock, pipe } = timeline(
    "a",
    (_, { signal }) => (signals.push(signal), void pipe.abort(), never()),
    {
      concurrency: pLimit(1),
      timeout: 100,
    },
  );
  await clock.advance(10);
  expect(signals.map(({ aborted }) => aborted)).toEqual([true]);
});

test("calls share one timer, and an idle pipe has none", async () => {
  const clock = new VirtualClock();
  const releases: (() => void)[] = [];
  const pipe = ConverterPipe.new(() => new Promise<void>((resolve) => releases.push(resolve)), {
    clock,
    concurrency: 5,
    timeout: 100,
  });
  for (let n = 0; n < 5; n++) await pipe.inChan.send(n);
  expect(clock.timers).toEqual([{ due: 100, background: false }]);
  for (const release of releases) release();
  await settle();
  expect(clock.timers).toEqual([]);
});
