import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Pipeline, Report } from "@gopipes/core";
import { causeOf, checkPipeline, shown } from "@gopipes/core/author";
import type { End } from "./service.js";

/** Puts a user's stages after `prev`. `head` is `prev`, if what they gave cannot report on it. */
export type Extend = (
  prev: Pipeline<unknown> & End,
) => Promise<{ readonly events: Pipeline<unknown>; readonly head?: End | undefined }>;

const SHAPE = "(prev) => Pipeline";

/** Loads `--pipeline`. That comes before any socket is opened, as a module can be slow or wrong. */
export async function loadPipeline(module: string | undefined): Promise<Extend> {
  if (module === undefined) return async (events) => ({ events });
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
      const last = prev.report().stages.at(-1)?.name;
      const joined = events.report?.().stages.some(({ name }) => name === last);
      return { events, head: joined ? undefined : prev };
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
