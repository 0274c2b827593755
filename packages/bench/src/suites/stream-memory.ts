import type { Run, Suite } from "../suite.js";
import { JOBS, numbers } from "./stream.js";

/** Runs of different lengths have different results, so the proof is that of one more, of the same length. */
async function peakMemory(count: number): Promise<Run> {
  const job = await JOBS.gopipes();
  await job(numbers(count));
  return { score: process.resourceUsage().maxRSS / 1024, proof: String(await job(numbers(1000))) };
}

export const suite: Suite = {
  title: "A Stream's map, filter and reduce: the process's peak memory",
  unit: "MiB",
  baselines: ["1 million items"],
  contenders: {
    "1 million items": () => peakMemory(1_000_000),
    "30 million items": () => peakMemory(30_000_000),
  },
};
