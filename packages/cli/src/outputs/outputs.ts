// The end of a service's chain: its one output, or a broadcast with a branch for each.
import type { Pipeline, Stats } from "@gopipes/core";
import type { LastPipe } from "@gopipes/core/author";
import { BroadcastPipe } from "@gopipes/fan";
import type { OutputBranch } from "../service.js";
import { stage } from "../stage.js";
import { EventFeed, type Form } from "./feed.js";
import type { Output, Setting } from "./output.js";
import type { PlannedOutput } from "./plan.js";

export interface OpenOutput extends OutputBranch, Omit<Output, "pipe"> {
  readonly title: string;
}

export interface Outputs {
  /** The last pipe that all events pass: the one output, or the broadcast. */
  readonly sink: LastPipe;
  readonly all: readonly OpenOutput[];
  /** `all`, if there is a broadcast. */
  readonly branches: readonly OpenOutput[];
}

/** Lets one output work while another waits for a sync or an answer. */
const QUEUE = 1024;
/** What an output that may drop can fall behind by. */
const DROPPING_QUEUE = 10_000;

export async function openOutputs(
  items: Pipeline<unknown>,
  form: Form,
  planned: readonly PlannedOutput[],
  setting: Omit<Setting, "name">,
): Promise<Outputs> {
  if (planned.length === 1 && !planned[0]!.mayDrop) {
    const feed = new EventFeed(items, form, "format", planned[0]!.url && setting);
    const only = await open(
      planned[0]!,
      feed,
      setting,
      () => countUpTo(feed.stage ?? items) - (feed.stage ? 1 : 0),
    );
    return { sink: only.pipe, all: [only], branches: [] };
  }

  const sink = BroadcastPipe.newWithPipeline(items, stage("broadcast"));
  // All the branches are made before anything is awaited, so that none misses an event.
  const opening = planned.map((output) => ({ output, queue: sink.branch(queueOptions(output)) }));
  const all: OpenOutput[] = [];
  for (const { output, queue } of opening) {
    const own = output.mayDrop ? { ...setting, comesAgain: false, spooled: false } : setting;
    const feed = new EventFeed(queue, form, `format for ${output.name}`, output.url && own);
    all.push(await open(output, feed, own, () => countUpTo(sink)));
  }
  return { sink, all, branches: all };
}

function queueOptions({ name, mayDrop }: PlannedOutput): Parameters<BroadcastPipe<unknown>["branch"]>[0] {
  const overflow = `that output is more than ${DROPPING_QUEUE} events behind, and has overflow=drop`;
  const options = stage(`queue for ${name}`, { overflow });
  return mayDrop
    ? { ...options, size: DROPPING_QUEUE, overflow: "drop-oldest", detached: true }
    : { ...options, size: QUEUE };
}

/** `shared` counts the stages before the output's own. */
async function open(
  { name, title, open: start, mayDrop = false }: PlannedOutput,
  feed: EventFeed,
  setting: Omit<Setting, "name">,
  shared: () => number,
): Promise<OpenOutput> {
  const { pipe, ...more } = await start(feed, { ...setting, name });
  const first = shared();
  return { ...more, title, pipe, mayDrop, stages: (): readonly Stats[] => pipe.report().stages.slice(first) };
}

function countUpTo(pipe: object): number {
  return (pipe as LastPipe).report().stages.length;
}
