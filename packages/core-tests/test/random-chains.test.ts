import { BufferPipe } from "@gopipes/buffer";
import { ContainerPipe } from "@gopipes/container";
import { ConverterPipe, FlatMapPipe, SKIP } from "@gopipes/converter";
import type { DropReason, Pipe, Pipeline, PipeOptions } from "@gopipes/core";
import { ConsumePipe } from "@gopipes/null-consume";
import { OnlyOncePipe } from "@gopipes/only-once";
import { RateLimiterPipe } from "@gopipes/rate-limiter";
import { RetryPipe } from "@gopipes/retry";
import { runs } from "@gopipes/test-support/runs";
import { settle, TrackedSource, VirtualClock } from "@gopipes/testing";
import { ThrottlePipe } from "@gopipes/throttle";
import fc from "fast-check";
import { expect, test } from "vitest";

type Options = PipeOptions<number> & { clock: VirtualClock };

/** Each keeps an item's number, so that the test can follow it. `touch` is a moment to end the chain. */
const STAGES = {
  sync: (prev, n, options, touch) => ConverterPipe.newWithPipeline(prev, (x) => (touch(), x), options),
  filter: (prev, n, options) => ConverterPipe.newWithPipeline(prev, (x) => (x % (n + 2) ? x : SKIP), options),
  throws: (prev, n, options) => ConverterPipe.newWithPipeline(prev, (x) => refuse(x, 3 * n), options),
  fails: (prev, n, options) =>
    ConverterPipe.newWithPipeline(prev, (x) => refuse(x, 7 * n), { ...options, onError: "fail" }),
  slow: (prev, n, options) =>
    ConverterPipe.newWithPipeline(prev, (x) => options.clock.sleep((x * 7) % 5).then(() => x), {
      ...options,
      concurrency: n,
      ordered: n > 2,
    }),
  flat: (prev, n, options) =>
    FlatMapPipe.newWithPipeline(prev, (x) => Array<number>((x + n) % 3 || 1).fill(x), options),
  buffer: (prev, n, options) => BufferPipe.newWithPipeline(prev, n, options),
  leaky: (prev, n, options) => BufferPipe.newWithPipeline(prev, n, { ...options, overflow: "drop-oldest" }),
  container: (prev, n, options) => ContainerPipe.newWithPipeline(prev, { ...options, capacity: n }),
  once: (prev, n, options) => OnlyOncePipe.newWithPipeline(prev, n, { ...options, key: (x) => x >> 1 }),
  throttle: (prev, n, options) => ThrottlePipe.newWithPipeline(prev, { ...options, tokens: 6 * n }),
  limiter: (prev, n, options) => RateLimiterPipe.newWithPipeline(prev, 200 * n, n, options),
  retry: (prev, n, options) =>
    RetryPipe.newWithPipeline(prev, { ...options, retryTime: 4, expireTime: 3 * n, maxPending: n }),
} satisfies Record<
  string,
  (prev: Pipeline<number>, n: number, options: Options, touch: () => void) => Pipe<number, number>
>;

function refuse(x: number, bad: number) {
  if (x === bad) throw new Error(`${x} is bad`);
  return x;
}

const scenario = fc.record({
  count: fc.nat(30),
  stages: fc.array(
    fc.tuple(
      fc.constantFrom(...(Object.keys(STAGES) as (keyof typeof STAGES)[])),
      fc.integer({ min: 1, max: 4 }),
    ),
    { minLength: 1, maxLength: 6 },
  ),
  reader: fc.constantFrom("none", "sink", "slow sink", "receive", "loop"),
  ending: fc.constantFrom("close", "hasty close", "abort", "close, then abort"),
  atTime: fc.nat(40),
  atCall: fc.nat(40),
});

test("a chain ended at any moment accounts for every item, and settles every receipt once", async () => {
  const property = fc.asyncProperty(scenario, async ({ count, stages, reader, ending, atTime, atCall }) => {
    const clock = new VirtualClock();
    const drops: [number, DropReason][] = [];
    const arrived = new Set<number>();
    const options = { clock, onDrop: (x: number, reason: DropReason) => void drops.push([x, reason]) };
    let calls = 0;
    const end = () => {
      if (ending !== "abort") void last.close({ timeout: ending === "hasty close" ? 3 : 1000 });
      if (ending === "abort") void last.abort();
      if (ending === "close, then abort") clock.setTimer(() => void last.abort(), 2);
    };
    const touch = () => calls++ === atCall && end();
    const take = (x: number) => (touch(), arrived.add(x));

    const source = TrackedSource.from(Array(count).keys(), { ...options, end: count % 2 === 0 });
    let tail!: Pipe<number, number>;
    for (const [kind, n] of stages) tail = STAGES[kind](tail ?? source, n, options, touch);
    const consume = reader === "sink" ? take : (x: number) => clock.sleep(2).then(() => take(x));
    const last = reader.endsWith("sink") ? ConsumePipe.newWithPipeline(tail, consume, options) : tail;
    const read = async () => {
      if (reader === "loop") for await (const x of tail) take(x);
      for (let next; !(next = await tail.outChan.next()).done;) take(next.value);
    };
    const reading = reader === "loop" || reader === "receive" ? read().catch(() => {}) : undefined;
    const done = last.done.catch((error: Error) => expect(error.message).toMatch(/is bad/));

    await clock.advance(atTime);
    end();
    await clock.advance(1000);
    await Promise.all([done, reading ?? read().catch(() => {})]);
    await settle();

    const report = last.report();
    expect(report.stages.filter(({ held }) => held !== 0)).toEqual([]);
    expect(report.stages.slice(1).map(({ received }) => received)).toEqual(
      report.stages.slice(0, -1).map(({ sent }) => sent),
    );
    expect(drops.length).toBe(report.stages.reduce((sum, { dropped }) => sum + dropped, 0));
    expect(report.undelivered).toBe(drops.filter(([, reason]) => reason === "aborted").length);
    for (const [x, outcomes] of source.outcomes.entries()) {
      const reasons = drops.filter(([dropped]) => dropped === x).map(([, reason]) => reason);
      expect(outcomes).toHaveLength(1);
      if (outcomes[0] === "ack" && !arrived.has(x))
        expect(["filtered", "duplicate"]).toContainEqual(reasons.find((reason) => reason !== "aborted"));
      if (outcomes[0] !== "ack") expect(reasons).not.toEqual([]);
    }
    const stalls = stages.some(([kind]) => ["throttle", "retry", "fails"].includes(kind));
    if (ending === "close" && !stalls) expect(report.undelivered).toBe(0);
    await clock.advance(10);
    expect(clock.timers).toEqual([]);
  });
  await fc.assert(property, { seed: 20261221, numRuns: runs(1000) });
});
