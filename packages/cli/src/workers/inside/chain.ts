import { ConverterPipe } from "@gopipes/converter";
import type { Pipeline } from "@gopipes/core";
import type { Packet } from "@gopipes/udp";
import type { IngestFlags } from "../../ingest/chain.js";
import { readEvents } from "../../ingest/events.js";
import { lineOf } from "../../output.js";
import { stage } from "../../stage.js";
import { type Extended, loadPipeline } from "../../user-pipeline.js";
import { cargoFor } from "../cargo.js";
import { workersDecode } from "../flags.js";
import { FeedPipe } from "./feed.js";
import { RemoteRejects } from "./rejects.js";
import { ReplyPipe } from "./reply.js";

export interface Chain {
  readonly feed: FeedPipe;
  readonly rejects: RemoteRejects | undefined;
  readonly extended: Extended;
  readonly sink: ReplyPipe;
}

/** feed → [decode → … → dedupe] → [your stages] → format → reply. `onNews` is called when either end has some. */
export async function buildChain(flags: IngestFlags, onNews: () => void): Promise<Chain> {
  const extend = await loadPipeline(flags.pipeline);
  const rejects = flags.rejects === undefined ? undefined : new RemoteRejects(flags.rejects);
  const feed = FeedPipe.new(cargoFor(flags), onNews);
  const events = workersDecode(flags) ? readEvents(feed as Pipeline<Packet>, flags, rejects) : feed;
  const extended = await extend(events);
  const lines = ConverterPipe.newWithPipeline(extended.events, lineOf, stage("format"));
  return { feed, rejects, extended, sink: ReplyPipe.newWithPipeline(lines, onNews) };
}
