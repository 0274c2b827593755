import type { Pipeline } from "@gopipes/core";
import { conformance, run, VirtualClock } from "@gopipes/testing";
import { describe, expect, test } from "vitest";
import { ConsumePipe, NullConsumePipe } from "../src/index.js";

describe("NullConsumePipe", () => {
  test.each(
    conformance({
      create: (prev: Pipeline<number>, options) => NullConsumePipe.newWithPipeline(prev, options),
      item: (index) => index,
    }),
  )("$name", ({ run }) => run());
});

describe.each([
  ["sync", {}],
  ["async", {}],
  ["with a key, a timeout and retries", { key: () => 1, timeout: 1e9, retry: { when: () => false } }],
])("ConsumePipe, %s", (kind, policy) => {
  const seen = new WeakMap<object, number[]>();
  test.each(
    conformance({
      create(prev: Pipeline<number>, { probes, ...options }) {
        const own: number[] = [];
        const take = (n: number) => own.push(Array(n).length);
        const sink = ConsumePipe.newWithPipeline(
          prev,
          kind === "sync" ? take : (n) => probes!.call().then(() => take(n)),
          { ...policy, ...options },
        );
        seen.set(sink, own);
        return sink;
      },
      item: (index) => index,
      written: (sink) => seen.get(sink) ?? [],
      badItem: -1,
      badArguments: {
        fn: (prev) => ConsumePipe.newWithPipeline(prev, undefined as never),
        concurrency: (prev) => ConsumePipe.newWithPipeline(prev, () => {}, { concurrency: 1.5 }),
      },
    }),
  )("$name", ({ run }) => run());
});

test("with a concurrency of 2, a slow item does not hold up the others", async () => {
  const clock = new VirtualClock();
  const finished: number[] = [];
  const sink = ConsumePipe.new((ms: number) => clock.sleep(ms).then(() => finished.push(clock.now())), {
    concurrency: 2,
  });
  const running = run(sink, [100, 10, 10, 10, 10, 10]);
  await clock.advance(100);
  await running;
  expect(finished).toEqual([10, 20, 30, 40, 50, 100]);
});
