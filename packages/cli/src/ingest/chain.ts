import { howToSend } from "../inputs/greeting.js";
import { type InputFlags, openInputs, packetsOf } from "../inputs/inputs.js";
import { announceKernelDrops } from "../inputs/kernel-drops.js";
import { identify } from "../outputs/feed.js";
import { openOutputs } from "../outputs/outputs.js";
import type { DestinationFlags } from "../outputs/plan.js";
import { loadPace } from "../pace.js";
import type { RedisFlags } from "../redis/flags.js";
import { sameFile } from "../same-file.js";
import type { Service, ServiceFlags } from "../service.js";
import { loadPipeline } from "../user-pipeline.js";
import { usesWorkers, type WorkerFlags, workersDecode } from "../workers/flags.js";
import type { AggregateFlags } from "./aggregate-flags.js";
import { tuneEngine } from "./engine.js";
import { type EventFlags, readEvents } from "./events.js";
import { hintsOn, pastFailure } from "./hints.js";
import type { Plan } from "./plan.js";
import { openRejects } from "./rejects.js";
import { loadSpool, type SpoolFlags } from "./spool.js";
import { summarize } from "./summary.js";

export interface IngestFlags
  extends
    InputFlags,
    EventFlags,
    AggregateFlags,
    WorkerFlags,
    DestinationFlags,
    SpoolFlags,
    RedisFlags,
    ServiceFlags {
  readonly rejects?: string;
  readonly pipeline?: string;
}

/** With no flags: receive → decode → format → write. Every other stage is there only for its flag. */
export async function startIngest(flags: IngestFlags, plan: Plan): Promise<Service> {
  // The settings are the process's, so workers that start after this have them too.
  tuneEngine(flags);
  const { reliable = false } = flags;
  const spooled = flags.spool !== undefined;
  const comesAgain = reliable || spooled;
  const workers = usesWorkers(flags)
    ? await (await import("../workers/pool.js")).startWorkers(flags)
    : undefined;
  // Workers have loaded the module, and this thread must not run it too.
  const extend = await loadPipeline(workers ? undefined : flags.pipeline);
  // A user's stages can make anything of an event, so no id is carried through them.
  const keepsIds = spooled && flags.nats !== undefined && flags.pipeline === undefined;
  const openSpool = await loadSpool(flags, keepsIds ? identify : undefined);
  const aggregation = flags.aggregate === undefined ? undefined : await import("./aggregate.js");
  const pace = await loadPace(flags);
  const rejects =
    flags.rejects === undefined
      ? undefined
      : openRejects(flags.rejects, flags, { comesAgain: reliable, spooled });
  const writesOut = plan.outputs.some(({ name }) => name === "write");
  if (rejects && writesOut && sameFile(rejects.path, flags.out))
    throw new Error(`cannot write the rejects to "${rejects.path}": the events go to that file`);

  const inputs = await openInputs(plan.inputs, flags);
  const packets = packetsOf(inputs, flags);
  const events = workers && workersDecode(flags) ? undefined : readEvents(packets, flags, rejects);
  const aggregate = events && aggregation?.aggregate(events, flags.aggregate!, flags, plan);
  const spool = events && openSpool?.(aggregate?.pipe ?? events);
  const last = spool?.pipe ?? aggregate?.pipe ?? events;
  const extended = workers ? workers.extend(last ?? packets, rejects) : await extend(last!);
  const form = workers ? "lines" : keepsIds ? "identified" : "events";
  const setting = { rejects, comesAgain, spooled };
  const outputs = await openOutputs(pace<unknown>(extended.events), form, plan.outputs, setting);
  const { sink, branches } = outputs;
  const head = extended.headFor(sink);
  for (const input of inputs)
    announceKernelDrops(input, inputs.length > 1 ? ` on ${input.origin}` : "", [head ?? [], sink].flat());

  return {
    sink,
    head,
    branches,
    asides: rejects ? [rejects.pipe] : [],
    files: [...outputs.all.flatMap(({ file }) => file ?? []), ...(rejects ? [rejects] : [])],
    ready: inputs.map(({ origin }) => `listening on ${origin}`),
    hints: [
      howToSend(inputs, reliable),
      hintsOn(flags, plan),
      aggregate?.hints ?? [],
      spool?.greeting ?? [],
      comesAgain ? extended.warningsFor(sink) : [],
    ].flat(),
    metricsPages: aggregate?.metricsPages,
    onInterrupt: (interrupt) => workers?.onInterrupt(interrupt),
    advise: () => (comesAgain ? pastFailure(extended.failedStage()) : ""),
    loss: () => spool?.loss(),
    summarize: (report) => summarize(report, { inputs, outputs, aggregate, spool, flags }),
  };
}
