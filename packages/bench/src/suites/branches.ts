// Branches that come and go: ten times as many should take about ten times as long, and leave nothing behind.
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { nextTurn } from "@gopipes/core/author";
import { BroadcastPipe } from "@gopipes/fan";
import { NullConsumePipe } from "@gopipes/null-consume";
import type { Run, Suite } from "../suite.js";

/** Adds `count` branches and sends one item to all. Then they end, each by a call of its own. */
async function visit(hub: BroadcastPipe<number>, count: number, end: "abort" | "close"): Promise<number> {
  const sinks = Array.from({ length: count }, () => NullConsumePipe.newWithPipeline(hub.branch()));
  await hub.inChan.send(1);
  const reports = await Promise.all(sinks.map((sink) => sink[end]()));
  return reports.reduce((sum, { stages }) => sum + (stages.at(-1)?.received ?? 0), 0) / count;
}

async function heapUsed(): Promise<number> {
  await nextTurn();
  setFlagsFromString("--expose-gc");
  (runInNewContext("gc") as () => void)();
  return process.memoryUsage().heapUsed;
}

export function ending(end: "abort" | "close"): Suite {
  const timed = (count: number) => async (): Promise<Run> => {
    await visit(BroadcastPipe.new(), 1000, end);
    const hub = BroadcastPipe.new<number>();
    const stays = NullConsumePipe.newWithPipeline(hub.branch());
    const before = await heapUsed();
    const start = performance.now();
    const proof = String(await visit(hub, count, end));
    const score = performance.now() - start;
    const kept = ((await heapUsed()) - before) / 1e6;
    await stays.close();
    return { score, proof, extras: end === "abort" ? { "MB kept": kept } : {} };
  };
  return {
    title: `A broadcast's branches, each ended by ${end}()`,
    unit: "ms",
    baselines: ["2,000 branches"],
    contenders: { "2,000 branches": timed(2000), "20,000 branches": timed(20_000) },
  };
}
