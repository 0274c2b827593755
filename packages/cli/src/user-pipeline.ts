import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Pipeline } from "@gopipes/core";
import { causeOf, checkPipeline, type LastPipe, shown, survey } from "@gopipes/core/author";
import { inBoundedTime } from "./start-limit.js";

export interface Extended<T = unknown> {
  readonly events: Pipeline<T>;
  /** `prev`, if the chain of `sink` does not reach back to it. */
  headFor(sink: LastPipe): LastPipe | undefined;
  /** For a source that waits for acks: what to say if the user's code may ack events before they are safe. */
  warningsFor(sink: LastPipe): string[];
  /** The name of the user's stage that has failed, if one has. */
  failedStage(): string | undefined;
}

/** Puts a user's stages after `prev`. */
export type Extend = (prev: Pipeline<unknown> & LastPipe) => Promise<Extended>;

const SHAPE = "(prev) => Pipeline";
const EARLY_ACKS =
  'reads events outside a joined pipe. "for await" and receive() ack an event that is not yet written, and a kill ' +
  "then loses it; use newWithPipeline(prev) or Stream.from(prev), or ack each of prev.deliveries() once it is safe";

/** Loads `--pipeline`. That comes before any socket is opened, as a module can be slow or wrong. */
export async function loadPipeline(module: string | undefined): Promise<Extend> {
  if (module === undefined) return async (prev) => extend("", prev, (events) => events);
  const build = await attempt(`load the pipeline "${module}"`, () => importFunction(module));
  return (prev) => attempt(`build the pipeline "${module}"`, () => extend(module, prev, build));
}

async function extend(
  module: string,
  prev: Pipeline<unknown> & LastPipe,
  build: (prev: Pipeline<unknown>) => unknown,
): Promise<Extended> {
  const events = (await build(prev)) as Pipeline<unknown>;
  if (!events?.pipelineChan)
    throw new Error(
      `its function must return its last pipe, which must have an output; got ${kindOf(events)}`,
    );
  checkPipeline("The next stage's", events);
  const theirs = survey("prev", [prev], { scope: "graph" }).slice(survey("prev", [prev]).length);
  const isJoined = (sink: LastPipe): boolean =>
    survey("sink", [sink, prev]).length === survey("sink", [sink]).length;
  return {
    events,
    headFor: (sink) => (isJoined(sink) ? undefined : prev),
    warningsFor: (sink) =>
      isJoined(sink) && !theirs.some((stage) => stage.isReadFromOutside())
        ? []
        : [`warning: the pipeline "${module}" ${EARLY_ACKS}`],
    failedStage: () => theirs.find((stage) => stage.failedHere())?.stats().name,
  };
}

async function importFunction(module: string): Promise<(prev: Pipeline<unknown>) => unknown> {
  const url = module.startsWith("file:") ? new URL(module) : pathToFileURL(resolve(module));
  if (!existsSync(url)) throw new Error(`there is no such file in ${process.cwd()}`);
  const { default: build } = (await import(url.href)) as { default?: unknown };
  if (typeof build === "function") return build as (prev: Pipeline<unknown>) => unknown;
  throw new Error(`its default export must be a function, ${SHAPE}; got ${kindOf(build)}`);
}

function kindOf(value: unknown): string {
  return typeof value === "object" && value?.constructor
    ? `an instance of ${value.constructor.name}`
    : shown(value);
}

async function attempt<T>(action: string, work: () => Promise<T>): Promise<T> {
  try {
    return await inBoundedTime(action, work());
  } catch (cause) {
    throw new Error(`cannot ${action}: ${causeOf(cause)}`, { cause });
  }
}
