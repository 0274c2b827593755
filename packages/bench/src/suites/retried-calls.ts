// Calls with retries and a timeout that never fire: what the safety costs on a good day.
import { ConverterPipe } from "@gopipes/converter";
import type { AttemptContext } from "@gopipes/core";
import { GeneratorPipe } from "@gopipes/generator";
import pLimit from "p-limit";
import pRetry from "p-retry";
import pTimeout from "p-timeout";
import { type Run, type Suite, throughput } from "../suite.js";
import { Digest, numbers } from "../work.js";

const COUNT = 300_000;
const CONCURRENCY = 16;
const ATTEMPTS = 5;
const TIMEOUT = 10_000;

const step = (x: number): Promise<number> => Promise.resolve(x + 1);

function ours(fn: (x: number, context: AttemptContext) => Promise<number>): () => Promise<Run> {
  const options = { concurrency: CONCURRENCY, retry: ATTEMPTS, timeout: TIMEOUT };
  return () =>
    throughput(COUNT, async (count) => {
      const digest = new Digest();
      const source = GeneratorPipe.from(numbers(count));
      for await (const x of ConverterPipe.newWithPipeline(source, fn, options)) digest.add(x);
      return digest.value;
    });
}

/** p-limit has no backpressure, so the items are given to it `chunk` at a time. */
function theirs(chunk: number): () => Promise<Run> {
  const limit = pLimit(CONCURRENCY);
  const call = (x: number): Promise<number> =>
    limit(() => pRetry(() => pTimeout(step(x), { milliseconds: TIMEOUT }), { retries: ATTEMPTS - 1 }));
  return () =>
    throughput(COUNT, async (count) => {
      const digest = new Digest();
      for (let done = 0; done < count; done += chunk) {
        const calls = Array.from({ length: Math.min(chunk, count - done) }, (_, at) => call(done + at));
        for (const x of await Promise.all(calls)) digest.add(x);
      }
      return digest.value;
    });
}

export const suite: Suite = {
  title: "Async calls with retry and timeout, 16 in flight and in order",
  unit: "million items a second",
  baselines: ["p-limit, by 100", "p-limit, all at once"],
  contenders: {
    gopipes: ours(step),
    "gopipes, reading signal": ours((x, { signal }) => (signal.aborted ? Promise.resolve(0) : step(x))),
    "p-limit, by 100": theirs(100),
    "p-limit, all at once": theirs(COUNT),
  },
};
