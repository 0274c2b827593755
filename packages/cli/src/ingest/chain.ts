import type { NatsFlags } from "../nats/flags.js";
import { identify, loadPublisher } from "../nats/publish.js";
import { type OutputFlags, writeEvents, writeLines } from "../output.js";
import { loadPace } from "../pace.js";
import type { RedisFlags } from "../redis/flags.js";
import { sameFile } from "../same-file.js";
import type { Service, ServiceFlags } from "../service.js";
import { loadPipeline } from "../user-pipeline.js";
import type { WorkerFlags } from "../workers/flags.js";
import { canReject } from "./decode.js";
import { tuneEngine } from "./engine.js";
import { type EventFlags, readEvents } from "./events.js";
import { greeting } from "./greeting.js";
import { announceKernelDrops } from "./kernel-drops.js";
import { receive, type ReceiveFlags } from "./receive.js";
import { openRejects } from "./rejects.js";
import { limitDatagrams, paceSenders } from "./sender-rate.js";
import { loadSpool, type SpoolFlags } from "./spool.js";
import { summarize } from "./summary.js";

export interface IngestFlags
  extends
    ReceiveFlags,
    EventFlags,
    WorkerFlags,
    OutputFlags,
    SpoolFlags,
    NatsFlags,
    RedisFlags,
    ServiceFlags {
  readonly rejects?: string;
  readonly pipeline?: string;
}

function pastFailure(stage: string | undefined): string {
  if (stage === undefined) return "";
  return (
    `; the stage "${stage}" failed, and the events that it held will come again. If one always fails it, ` +
    'have that stage drop the event: give it onError: "drop", and an onDrop that keeps the event elsewhere'
  );
}

/** With no flags: receive → decode → format → write. Every other stage is there only for its flag. */
export async function startIngest(flags: IngestFlags): Promise<Service> {
  tuneEngine(flags);
  const { senderRate, queue, format, reliable = false } = flags;
  const spooled = flags.spool !== undefined;
  const comesAgain = reliable || spooled;
  const workers =
    flags.workers > 1 ? await (await import("../workers/pool.js")).startWorkers(flags) : undefined;
  const extend = await loadPipeline(workers ? undefined : flags.pipeline);
  // A user's stages can make anything of an event, so no id is carried through them.
  const keepsIds = spooled && flags.nats !== undefined && flags.pipeline === undefined;
  const openSpool = await loadSpool(flags, keepsIds ? identify : undefined);
  const pace = await loadPace(flags);
  const publish = await loadPublisher(flags, keepsIds);
  const rejects =
    flags.rejects === undefined
      ? undefined
      : openRejects(flags.rejects, flags, { comesAgain: reliable, spooled });
  if (rejects && sameFile(rejects.path, flags.out))
    throw new Error(`cannot write the rejects to "${rejects.path}": the events go to that file`);

  const source = await receive(flags);
  const limit = reliable ? paceSenders : limitDatagrams;
  const packets = senderRate === undefined ? source.packets : limit(source.packets, senderRate, queue);
  const spool = openSpool?.(readEvents(packets, flags, rejects));
  const inWorkers = workers?.extend(spool?.pipe ?? packets, rejects);
  const extended = inWorkers ?? (await extend(spool?.pipe ?? readEvents(packets, flags, rejects)));
  const backing = { comesAgain, spooled };
  const out = inWorkers
    ? (publish?.lines(pace(inWorkers.events), rejects) ?? writeLines(pace(inWorkers.events), flags, backing))
    : (publish?.events(pace(extended.events), rejects) ?? writeEvents(pace(extended.events), flags, backing));
  const head = extended.headFor(out.pipe);
  announceKernelDrops(source, [head ?? [], out.pipe].flat());

  const unsafe = comesAgain ? extended.warningsFor(out.pipe) : [];
  const idle =
    rejects && !publish && !canReject(format)
      ? [`--format ${format} rejects nothing, so --rejects stays empty`]
      : [];
  return {
    sink: out.pipe,
    head,
    asides: rejects ? [rejects.pipe] : [],
    files: [out.path === undefined ? [] : out, rejects ?? []].flat(),
    greeting: [...greeting(source.address, format, reliable), ...idle, spool?.greeting ?? [], unsafe].flat(),
    onInterrupt: (interrupt) => workers?.onInterrupt(interrupt),
    advise: () => (comesAgain ? pastFailure(extended.failedStage()) : ""),
    loss: () => spool?.loss(),
    summarize: (report) => [
      ...summarize(report, {
        kernelDropped: source.stats().kernelDropped,
        deduped: flags.dedupe !== undefined,
        spool,
      }),
      ...(source.notes?.() ?? []),
    ],
  };
}
