// The end of a service's chain: its one output, or a broadcast with a branch for each.
import type { Pipeline } from "@gopipes/core";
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
    const only = await open(planned[0]!, items, form, setting);
    return { sink: only.pipe, all: [only], branches: [] };
  }

  const sink = BroadcastPipe.newWithPipeline(items, stage("broadcast"));
  // All the branches are made before anything is awaited, so that none misses an event.
  const opening = planned.map((output) => ({ output, queue: sink.branch(queueOptions(output)) }));
  const all: OpenOutput[] = [];
  for (const { output, queue } of opening) all.push(await open(output, queue, form, setting, sink));
  return { sink, all, branches: all };
}

function queueOptions({ name, mayDrop }: PlannedOutput): Parameters<BroadcastPipe<unknown>["branch"]>[0] {
  const overflow = `that output is more than ${DROPPING_QUEUE} events behind, and has overflow=drop`;
  const options = stage(`queue for ${name}`, { overflow });
  return mayDrop
    ? { ...options, size: DROPPING_QUEUE, overflow: "drop-oldest", detached: true }
    : { ...options, size: QUEUE };
}

/** With a `broadcast`, the `items` are one of its branches. */
async function open(
  { name, title, url, open: start, mayDrop = false }: PlannedOutput,
  items: Pipeline<unknown>,
  form: Form,
  shared: Omit<Setting, "name">,
  broadcast?: LastPipe,
): Promise<OpenOutput> {
  const setting = { ...shared, name, ...(mayDrop && { comesAgain: false, spooled: false }) };
  const feed = new EventFeed(items, form, broadcast ? `format for ${name}` : "format", url && setting);
  const output = await start(feed, setting);
  const first = broadcast ? placeOf(broadcast) + 1 : placeOf(feed.stage ?? output.pipe);
  return { ...output, title, mayDrop, stages: () => output.pipe.report().stages.slice(first) };
}

/** How many stages come before `pipe`. */
function placeOf(pipe: LastPipe): number {
  return pipe.report().stages.length - 1;
}
