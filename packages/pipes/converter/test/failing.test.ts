import { Channel } from "@gopipes/channel";
import type { Pipeline } from "@gopipes/core";
import { GeneratorPipe } from "@gopipes/generator";
import { VirtualClock } from "@gopipes/testing";
import pLimit from "p-limit";
import { expect, test } from "vitest";
import { ConverterPipe } from "../src/index.js";
import { fail } from "./timeline.js";

const STRICT = { onError: "fail", onDrop() {} } as const;

async function outcomeOf(pipe: AsyncIterable<number>, clock: VirtualClock) {
  const results: unknown[] = [];
  const reading = (async () => {
    for await (const n of pipe) results.push(n);
  })().catch((error: Error) => results.push(error.message));
  await clock.advance(1000);
  await reading;
  return results;
}

/** The first call takes 100 ms, the second fails after 10, and the others take 20. */
function work(clock: VirtualClock, begun: number[]) {
  return async (n: number) => {
    begun.push(n);
    await clock.sleep([100, 10][n] ?? 20);
    if (n === 1) throw new Error("the second");
    return n;
  };
}

test.each([
  ["a number", () => 10],
  ["a shared limit", () => pLimit(10)],
])(
  "with %s, no call begins once one has failed, and the earlier result still comes first",
  async (_, limit) => {
    const [clock, begun] = [new VirtualClock(), [] as number[]];
    const source = GeneratorPipe.from(Array(100).keys());
    const pipe = ConverterPipe.newWithPipeline(source, work(clock, begun), {
      ...STRICT,
      concurrency: limit(),
    });
    expect(await outcomeOf(pipe, clock)).toEqual([0, "the second"]);
    expect(begun).toHaveLength(10);
  },
);

test("calls that wait in a shared limit do not begin once one has failed", async () => {
  const [clock, begun, concurrency] = [new VirtualClock(), [] as number[], pLimit(4)];
  for (let others = 0; others < 2; others++) void concurrency(() => clock.sleep(500));
  const source = GeneratorPipe.from(Array(100).keys());
  const pipe = ConverterPipe.newWithPipeline(source, work(clock, begun), { ...STRICT, concurrency });
  expect(await outcomeOf(pipe, clock)).toEqual([0, "the second"]);
  expect(begun).toEqual([0, 1]);
});

test("nor do they after a synchronous throw behind a slow call", async () => {
  const [clock, begun] = [new VirtualClock(), [] as number[]];
  const convert = (n: number) => (begun.push(n), n === 1 ? JSON.parse("{") : clock.sleep(100).then(() => n));
  const pipe = ConverterPipe.newWithPipeline(GeneratorPipe.from(Array(100).keys()), convert, {
    ...STRICT,
    concurrency: 10,
  });
  expect(await outcomeOf(pipe, clock)).toEqual([0, expect.stringContaining("JSON")]);
  expect(begun).toEqual([0, 1]);
});

test("nor do those of the stages before", async () => {
  const clock = new VirtualClock();
  const times: number[] = [];
  const fetch = (n: number) => (times.push(clock.now()), clock.sleep(3).then(() => n));
  const fetched = ConverterPipe.newWithPipeline(GeneratorPipe.from(Array(100).keys()), fetch, STRICT);
  const pipe = ConverterPipe.newWithPipeline(fetched, work(clock, []), { ...STRICT, concurrency: 10 });
  expect(await outcomeOf(pipe, clock)).toEqual([0, "the second"]);
  expect(times).toEqual([0, 3, 6, 9, 12, 15]);
});

/** Fails on its second item at 5 ms, behind a first that takes 500. */
function failingSoon(prev: Pipeline<number>, clock: VirtualClock) {
  const call = (n: number) => clock.sleep(n === 0 ? 500 : 5).then(() => (n === 0 ? n : fail()));
  return outcomeOf(ConverterPipe.newWithPipeline(prev, call, { ...STRICT, concurrency: 2 }), clock);
}

test("a retry does not begin while a later pipe is about to fail", async () => {
  const clock = new VirtualClock();
  const options = { clock, onDrop() {}, retry: { attempts: Infinity, delay: 10 } };
  const first = ConverterPipe.newWithPipeline(
    GeneratorPipe.from([0, 1, 2]),
    (n) => (n < 2 ? n : fail()),
    options,
  );
  expect([await failingSoon(first, clock), first.stats()]).toMatchObject([
    [0, "down"],
    { received: 3, retries: 0 },
  ]);
});

test("nor does a call that waits in a shared limit, and it leaves the slot to others", async () => {
  const [clock, begun, concurrency] = [new VirtualClock(), [] as number[], pLimit(1)];
  const call = (n: number) => (begun.push(n), n === 1 && void concurrency(() => clock.sleep(20)), n);
  const first = ConverterPipe.newWithPipeline(GeneratorPipe.from([0, 1, 2]), call, {
    concurrency,
    onDrop() {},
  });
  const other = clock.sleep(30).then(() => concurrency(() => clock.now()));
  expect([await failingSoon(first, clock), begun, await other]).toEqual([[0, "down"], [0, 1], 30]);
});

test("a shared limit takes no more from a borrowed channel than it has slots", async () => {
  const channel = new Channel<number>(3);
  for (const n of [0, 1, 2]) channel.trySend(n);
  const pipe = ConverterPipe.newWithChannel(channel, async () => fail(), {
    ...STRICT,
    concurrency: pLimit(1),
  });
  await expect(pipe.done).rejects.toThrow("down");
  expect(channel.cancel()).toEqual([1, 2]);
});

test("an onDrop that is behind holds concurrent calls back", async () => {
  const clock = new VirtualClock();
  const pipe = ConverterPipe.newWithPipeline(GeneratorPipe.tick(1, { clock }), async () => fail(), {
    concurrency: 8,
    onDrop: (): unknown => clock.sleep(1000),
  });
  await clock.advance(400);
  expect(pipe.stats().received).toBe(257);
  // An onDrop that is left waiting would give a warning in a later test.
  await Promise.all([pipe.abort(), clock.advance(100_000)]);
});
