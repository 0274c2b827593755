import { GeneratorPipe } from "@gopipes/generator";
import { VirtualClock } from "@gopipes/testing";
import pLimit from "p-limit";
import { expect, test } from "vitest";
import { ConverterPipe } from "../src/index.js";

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
