import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Pipeline, Report } from "@gopipes/core";
import { causeOf, checkPipeline, shown, survey } from "@gopipes/core/author";
import type { End } from "./service.js";

export interface Extended {
  readonly events: Pipeline<unknown>;
  /** `prev`, if what the user's function gave cannot report on it. */
  readonly head?: End | undefined;
  /** The name of the user's stage that has failed, if one has. */
  failedStage(): string | undefined;
}

/** Puts a user's stages after `prev`. */
export type Extend = (prev: Pipeline<unknown> & End) => Promise<Extended>;

const SHAPE = "(prev) => Pipeline";

/** Loads `--pipeline`. That comes before any socket is opened, as a module can be slow or wrong. */
export async function loadPipeline(module: string | undefined): Promise<Extend> {
  if (module === undefined) return async (events) => ({ events, failedStage: () => undefined });
  const build = await attempt(`load the pipeline "${module}"`, () => importFunction(module));
  return (prev) =>
    attempt(`build the pipeline "${module}"`, async () => {
      const events = (await build(prev)) as Pipeline<unknown> & { report?(): Report };
      if (!events?.pipelineChan) {
        throw new Error(
          `its function must return its last pipe, which must have an output; got ${kindOf(events)}`,
        );
      }
      checkPipeline("The next stage's", events);
      const ours = prev.report().stages;
      const joined = events.report?.().stages.some(({ name }) => name === ours.at(-1)?.name);
      const theirs = survey("prev", [prev], { scope: "graph" }).slice(ours.length);
      return {
        events,
        head: joined ? undefined : prev,
        failedStage: () => theirs.find((stage) => stage.failedHere())?.stats().name,
      };
    });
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
    return await work();
  } catch (cause) {
    throw new Error(`cannot ${action}: ${causeOf(cause)}`, { cause });
  }
}
