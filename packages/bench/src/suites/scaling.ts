// Pipes that hold many keys: ten times the items should take about ten times as long.
import { BatchPipe } from "@gopipes/batch";
import { ContainerPipe } from "@gopipes/container";
import type { Report } from "@gopipes/core";
import { ConsumePipe, NullConsumePipe } from "@gopipes/null-consume";
import { OnlyOncePipe } from "@gopipes/only-once";
import { RateLimiterPipe } from "@gopipes/rate-limiter";
import { RetryPipe } from "@gopipes/retry";
import type { Run, Suite } from "../suite.js";

const HOUR = 3_600_000;

interface Sink {
  trySend(value: number): boolean;
  send(value: number): Promise<void>;
}

async function sendAll(channel: Sink, count: number, stride = 1): Promise<void> {
  for (let i = 0; i < count; i += stride) if (!channel.trySend(i)) await channel.send(i);
}

async function fillAndDeleteHalf(count: number): Promise<Report> {
  const pipe = ContainerPipe.new<number>({ capacity: count });
  await sendAll(pipe.inChan, count);
  await sendAll(pipe.delChan, count, 2);
  return NullConsumePipe.newWithPipeline(pipe).close({ timeout: Infinity });
}

async function sendThenAck(count: number): Promise<Report> {
  const pipe = RetryPipe.new<number>({ maxPending: count, retryTime: HOUR, expireTime: 2 * HOUR });
  const sink = NullConsumePipe.newWithPipeline(pipe);
  await sendAll(pipe.inChan, count);
  await sendAll(pipe.ackIn, count);
  return sink.close({ timeout: Infinity });
}

async function sendTwice(count: number): Promise<Report> {
  const pipe = OnlyOncePipe.new<number>(HOUR, { maxKeys: count });
  const sink = NullConsumePipe.newWithPipeline(pipe);
  await sendAll(pipe.inChan, count);
  await sendAll(pipe.inChan, count);
  return sink.close({ timeout: Infinity });
}

/** Each key comes twice, so that its second item has to wait. */
async function passKeys(count: number): Promise<Report> {
  const key = (n: number): string => `key ${n >> 1}`;
  const paced = RateLimiterPipe.new<number>(1000, 1, { key });
  const batches = BatchPipe.newWithPipeline(paced, 3, { key });
  const sink = ConsumePipe.newWithPipeline(batches, () => Promise.resolve(), {
    concurrency: 16,
    key: ([n = 0]) => key(n),
  });
  await sendAll(paced.inChan, 2 * count);
  const report = await sink.close({ timeout: Infinity });
  return { ...report, stages: report.stages.slice(0, 2) };
}

function scaling(title: string, work: (count: number) => Promise<Report>): Suite {
  const timed = (count: number) => async (): Promise<Run> => {
    await work(100_000);
    const start = performance.now();
    const { stages } = await work(count);
    const shares = stages.map(({ processed, dropped }) => [processed / count, dropped / count]);
    return { score: performance.now() - start, proof: JSON.stringify(shares) };
  };
  return {
    title,
    unit: "ms",
    baselines: ["100,000 items"],
    contenders: { "100,000 items": timed(100_000), "1,000,000 items": timed(1_000_000) },
  };
}

export const container = scaling(
  "Container: fill it, delete every other item, read the rest",
  fillAndDeleteHalf,
);
export const retry = scaling("Retry: send all, then ack all", sendThenAck);
export const onlyOnce = scaling("OnlyOnce: send all keys twice", sendTwice);
export const keys = scaling("A keyed RateLimiter, Batch and Consume: two items for each key", passKeys);
