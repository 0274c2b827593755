import { Stream } from "@gopipes/stream";
import { WorkerPipe } from "@gopipes/worker";
import type { Run, Suite } from "../suite.js";
import churn from "./worker-job.js";

const COUNT = 15_000;
const JOB = new URL("worker-job.js", import.meta.url);

async function timed(convert: (seeds: Stream<number>) => Stream<number>): Promise<Run> {
  const seeds = Stream.from(Array.from({ length: COUNT }).keys());
  const start = performance.now();
  const digest = await convert(seeds).reduce((total, x) => (Math.imul(total, 31) + x) | 0, 0);
  return { score: COUNT / (performance.now() - start), proof: String(digest) };
}

function onThreads(threads: number): Promise<Run> {
  return timed((seeds) =>
    seeds.through<number>((prev) => WorkerPipe.newWithPipeline(prev, JOB, { threads })),
  );
}

export const suite: Suite = {
  title: "A CPU-bound function, in order, with the threads' start and end",
  unit: "thousand items a second",
  baselines: ["WorkerPipe, 1 thread"],
  contenders: {
    "WorkerPipe, 1 thread": () => onThreads(1),
    "WorkerPipe, 2 threads": () => onThreads(2),
    "The main thread": () => timed((seeds) => seeds.map(churn)),
  },
};
