// Loaded only for --workers. The main thread keeps the source and the outputs, and the workers run what is between:
//
//   source → DealPipe → MirrorPipe … → SplitPipe → output
//              ↓  ↑
//      FeedPipe → decode → … → format → ReplyPipe      in each worker: see inside/
import { gelfChunkCount } from "@gopipes/codecs";
import type { Pipeline } from "@gopipes/core";
import type { Packet } from "@gopipes/udp";
import type { IngestFlags } from "../ingest/chain.js";
import { joinsChunks } from "../ingest/chunks.js";
import type { Rejects } from "../ingest/rejects.js";
import type { Interrupt } from "../service.js";
import type { Extended } from "../user-pipeline.js";
import { cargoFor } from "./cargo.js";
import { DealPipe } from "./deal.js";
import { workersDecode } from "./flags.js";
import type { Layout } from "./messages.js";
import { MirrorPipe } from "./mirror.js";
import { SplitPipe } from "./split.js";
import { Thread } from "./thread.js";
import { Voice } from "./voice.js";

export interface Pool {
  /** Puts the workers after `prev`. The `events` that they give are already lines. */
  extend(prev: Pipeline<unknown>, rejects: Rejects | undefined): Extended<Uint8Array>;
  onInterrupt(interrupt: Interrupt): void;
}

/** Resolves once each worker has built its chain. That comes before any socket is opened, as a module can be slow or wrong. */
export async function startWorkers(flags: IngestFlags): Promise<Pool> {
  const voice = new Voice();
  const threads = Array.from(
    { length: flags.workers },
    (_, at) => new Thread(`worker ${at + 1}`, flags, voice),
  );
  const layouts = await new Promise<Layout[]>((resolve, reject) => {
    voice.onFailure(reject);
    void Promise.all(threads.map(({ ready }) => ready)).then(resolve);
  });
  const layout = layouts[0]!;
  if (layouts.some(({ length, sides }) => length !== layout.length || sides.length !== layout.sides.length))
    throw new Error(`the pipeline "${flags.pipeline}" must build the same stages in each worker`);

  let onCut!: () => void;
  const cut = new Promise<void>((resolve) => (onCut = resolve));
  return {
    extend(prev, rejects) {
      voice.rejects = rejects;
      const options = {
        cargo: cargoFor(flags),
        key: keyFor(flags),
        rareKey: chunkKeyFor(flags),
        rate: flags.rate,
        onCut,
      };
      return {
        events: mirror(DealPipe.newWithPipeline(prev, threads, options), threads, layout),
        headFor: () => undefined,
        warningsFor: () => [...layout.warnings],
        failedStage: () => voice.failedStage,
      };
    },
    onInterrupt(interrupt) {
      voice.onFailure(interrupt.fail);
      void cut.then(interrupt.drain);
    },
  };
}

/**
 * A stage that keeps count of a host must see all that the host sends. None is in workers that do not decode, and
 * reliable senders are paced before them.
 */
function keyFor(flags: IngestFlags): ((packet: unknown) => string) | undefined {
  const { dedupe, senderRate, reliable } = flags;
  const limitsEvents = senderRate !== undefined && !reliable;
  const goesByHost = workersDecode(flags) && (dedupe !== undefined || limitsEvents);
  return goesByHost ? (packet) => (packet as Packet).address.host : undefined;
}

/** The chunks of a message must meet in one worker. */
function chunkKeyFor(flags: IngestFlags): ((packet: unknown) => string | undefined) | undefined {
  if (!workersDecode(flags) || !flags.formats.some(joinsChunks)) return undefined;
  return (item) => {
    const { data, address } = item as Packet;
    return gelfChunkCount(data) > 0 ? address.host : undefined;
  };
}

function mirror(first: DealPipe, threads: readonly Thread[], { length, sides }: Layout): SplitPipe {
  const pipes: object[] = [first];
  let prev: Pipeline<ArrayBuffer> = first;
  while (pipes.length < length - 1)
    pipes.push((prev = MirrorPipe.newWithPipeline(prev, threads, pipes.length)));
  const last = SplitPipe.newWithPipeline(prev, threads, pipes.length);
  pipes.push(last);
  for (const input of sides) pipes.push(MirrorPipe.newBeside(pipes[input]!, threads, pipes.length));
  return last;
}
