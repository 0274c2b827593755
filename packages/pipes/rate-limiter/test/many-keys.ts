import { BatchPipe } from "@gopipes/batch";
import type { Pipeline, Stats } from "@gopipes/core";
import { GeneratorPipe } from "@gopipes/generator";
import { ConsumePipe } from "@gopipes/null-consume";
import { VirtualClock } from "@gopipes/testing";
import { RateLimiterPipe } from "../src/index.js";

type Keyed = Pipeline<unknown> & { stats(): Stats & { readonly keys?: number } };
type Subject = (prev: Pipeline<number>, bound: number, clock: VirtualClock) => Keyed;

/** Each key has two items. */
const key = (n: number) => `key ${n >> 1}`;

/** Pipes that come to hold `bound` keys at a time, and at most twice as many items. */
export const SUBJECTS: Record<string, Subject> = {
  // Each key's second item waits, for a time of its own, so that the alarm rings for few at once.
  RateLimiterPipe: (prev, bound, clock) =>
    RateLimiterPipe.newWithPipeline(prev, 1, 2, {
      key,
      cost: (n) => 1.5 + (n % 997) / 2000,
      maxHeld: bound,
      maxKeys: 2 * bound,
      clock,
    }),
  // No batch fills, so each leaves because of `maxKeys`.
  BatchPipe: (prev, bound, clock) =>
    BatchPipe.newWithPipeline(prev, 3, { key, maxKeys: bound, maxWait: 1000, clock }),
};

/** Sends `count` distinct keys through, and calls `look` after each tenth of them. */
export async function passKeys(
  subject: Subject,
  count: number,
  bound: number,
  look: (stats: ReturnType<Keyed["stats"]>) => void = () => {},
) {
  function* items() {
    for (let n = 1; n <= 2 * count; n++) {
      yield n - 1;
      if (n % (count / 5) === 0) look(pipe.stats());
    }
  }
  const clock = new VirtualClock();
  const pipe = subject(GeneratorPipe.from(items()), bound, clock);
  const sink = ConsumePipe.newWithPipeline(pipe, () => {});
  while (sink.stats().waitingOn !== "nothing") await clock.advance(1000);
  await sink.done;
  return pipe.stats();
}
