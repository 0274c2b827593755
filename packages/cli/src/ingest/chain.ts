import type { Pipeline } from "@gopipes/core";
import { formatWarnings } from "../format-flags.js";
import type { NatsFlags } from "../nats/flags.js";
import { identify, loadPublisher, type Publish } from "../nats/publish.js";
import { type Backing, type OutputFile, type OutputFlags, writeEvents, writeLines } from "../output.js";
import { loadPace } from "../pace.js";
import type { RedisFlags } from "../redis/flags.js";
import { sameFile } from "../same-file.js";
import type { Service, ServiceFlags } from "../service.js";
import { type Extended, loadPipeline } from "../user-pipeline.js";
import type { WorkerFlags } from "../workers/flags.js";
import { canReject } from "./decode.js";
import { tuneEngine } from "./engine.js";
import { type EventFlags, readEvents } from "./events.js";
import { greeting } from "./greeting.js";
import { announceKernelDrops } from "./kernel-drops.js";
import { receive, type ReceiveFlags } from "./receive.js";
import { openRejects, type Rejects } from "./rejects.js";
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

type End = OutputFile | ReturnType<Publish["lines"]>;

/** Ends a chain of events, or of the lines that workers have made of them. */
interface Output {
  events(events: Pipeline<unknown>, rejects: Rejects | undefined): End;
  lines(lines: Pipeline<Uint8Array>, rejects: Rejects | undefined): End;
}

function fileOutput(flags: OutputFlags, backing: Backing): Output {
  return {
    events: (events) => writeEvents(events, flags, backing),
    lines: (lines) => writeLines(lines, flags, backing),
  };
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
  // The settings are the process's, so workers that start after this have them too.
  tuneEngine(flags);
  const { senderRate, queue, format, reliable = false } = flags;
  const spooled = flags.spool !== undefined;
  const comesAgain = reliable || spooled;
  const workers =
    flags.workers > 1 ? await (await import("../workers/pool.js")).startWorkers(flags) : undefined;
  // Workers have loaded the module, and this thread must not run it too.
  const extend = await loadPipeline(workers ? undefined : flags.pipeline);
  // A user's stages can make anything of an event, so no id is carried through them.
  const keepsIds = spooled && flags.nats !== undefined && flags.pipeline === undefined;
  const openSpool = await loadSpool(flags, keepsIds ? identify : undefined);
  const pace = await loadPace(flags);
  const publish = await loadPublisher(flags, keepsIds);
  const output: Output = publish ?? fileOutput(flags, { comesAgain, spooled });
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
  let extended: Extended;
  let out: End;
  if (workers) {
    const formatted = workers.extend(spool?.pipe ?? packets, rejects);
    out = output.lines(pace(formatted.events), rejects);
    extended = formatted;
  } else {
    extended = await extend(spool?.pipe ?? readEvents(packets, flags, rejects));
    out = output.events(pace(extended.events), rejects);
  }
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
    greeting: [
      ...greeting(source.address, format, reliable),
      ...idle,
      spool?.greeting ?? [],
      unsafe,
      formatWarnings(flags),
    ].flat(),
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
