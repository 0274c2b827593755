import { createDecoder } from "@gopipes/codecs";
import { FlatMapPipe } from "@gopipes/converter";
import type { Pipeline } from "@gopipes/core";
import { RateLimiterPipe } from "@gopipes/rate-limiter";
import { UDPPipe } from "@gopipes/udp";
import { writeEvents } from "../output.js";
import type { Service, ServiceFlags } from "../service.js";
import { stage } from "../stage.js";
import { dedupe } from "./dedupe.js";
import { greeting } from "./greeting.js";
import { announceKernelDrops } from "./kernel-drops.js";
import { summarize } from "./summary.js";

export interface IngestFlags extends ServiceFlags {
  readonly listen: string;
  readonly dedupe?: number;
  readonly rate?: number;
  readonly queue: number;
}

export const DEFAULT_QUEUE = 32_768;

/** receive → decode → dedupe → pace → format → write */
export async function startIngest(flags: IngestFlags): Promise<Service> {
  const overflow = "its queue is full, as datagrams come faster than they are written; see --queue";
  const udp = await UDPPipe.new(
    { listen: flags.listen },
    { ...stage("receive", { overflow }), queue: flags.queue },
  );
  announceKernelDrops(udp);
  const decoded = FlatMapPipe.newWithPipeline(udp, createDecoder(), stage("decode"));
  const fresh = flags.dedupe === undefined ? undefined : dedupe(decoded, flags.dedupe);
  const paced = pace(fresh ?? decoded, flags.rate);
  return {
    sink: writeEvents(paced, flags.out),
    greeting: greeting(udp.address),
    summarize: (report) =>
      summarize(report, { kernelDropped: udp.stats().kernelDropped, evicted: fresh?.stats().evicted }),
  };
}

/** The burst is a hundredth of a second's worth, which lets events share a timer and a write. */
function pace(events: Pipeline<unknown>, rate: number | undefined): Pipeline<unknown> {
  if (rate === undefined) return events;
  return RateLimiterPipe.newWithPipeline(events, rate, Math.ceil(rate / 100), {
    ...stage("pace"),
    cost: "item",
  });
}
