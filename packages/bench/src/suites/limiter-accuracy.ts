import { GeneratorPipe } from "@gopipes/generator";
import { ConsumePipe } from "@gopipes/null-consume";
import { RateLimiterPipe } from "@gopipes/rate-limiter";
import type { Run, Suite } from "../suite.js";
import { numbers } from "../work.js";

const SECONDS = 3;

/** The rate after the first burst, as a percentage of the limit. */
async function heldTo(limit: number): Promise<Run> {
  const burst = Math.ceil(limit / 100);
  const count = burst + limit * SECONDS;
  let passed = 0;
  let start = 0;
  let end = 0;
  const paced = RateLimiterPipe.newWithPipeline(GeneratorPipe.from(numbers(count)), limit, burst);
  await ConsumePipe.newWithPipeline(paced, () => {
    if (++passed === 1) start = performance.now();
    if (passed === count) end = performance.now();
  }).done;
  return { score: (100 * SECONDS * 1000) / (end - start), proof: `${passed - count} items astray` };
}

export const suite: Suite = {
  title: "A rate limiter held to its limit, with a burst of a hundredth of it",
  unit: "% of the limit",
  baselines: ["10 a second"],
  contenders: {
    "10 a second": () => heldTo(10),
    "1,000 a second": () => heldTo(1000),
    "100,000 a second": () => heldTo(100_000),
  },
};
