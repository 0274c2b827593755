import { parseStatsd } from "@gopipes/codecs";
import { collect, settle, VirtualClock } from "@gopipes/testing";
import { onTestFinished } from "vitest";
import { type AggregateOptions, AggregatePipe, type MetricEvent } from "../src/index.js";

export const INTERVAL = 10_000;

export const metrics = (...lines: string[]) => lines.flatMap((line) => parseStatsd(line));

/** A pipe on virtual time that nobody reads until `read` is called. */
export function start(options: AggregateOptions<unknown> = {}, interval = INTERVAL) {
  const clock = (options.clock as VirtualClock | undefined) ?? new VirtualClock();
  const pipe = AggregatePipe.new<unknown>(interval, { onDrop() {}, ...options, clock });
  const out: MetricEvent[] = [];
  onTestFinished(() => void pipe.abort());
  return {
    clock,
    pipe,
    send: async (...lines: string[]) => {
      for (const metric of metrics(...lines)) await pipe.inChan.send(metric);
    },
    read: () => {
      void (async () => {
        for await (const event of pipe) out.push(event as MetricEvent);
      })();
    },
    /** What is read in the next `ms`. */
    after: async (ms = interval) => {
      await clock.advance(ms);
      await settle();
      return out.splice(0);
    },
  };
}

/** One interval of these items. */
export async function aggregate(items: unknown[], options: AggregateOptions<unknown> = {}) {
  const { pipe } = start(options);
  const reading = collect(pipe);
  for (const item of items) await pipe.inChan.send(item);
  await pipe.close();
  return { events: (await reading) as MetricEvent[], pipe };
}

export const eventsOf = async (...lines: string[]) => (await aggregate(metrics(...lines))).events;
