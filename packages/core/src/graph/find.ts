// Finding the stage behind a pipe. The pipe may come from another installed copy of this package.
import type { Stage } from "../runtime/stage.js";

/**
 * The stages of one chain call one another's members, so their copies must agree on `internals`. Raise it
 * whenever a member that they share changes; test/internals.test.ts notices a change of names.
 */
export const CORE = { version: "0.2.0", internals: 3 } as const;

interface Copy {
  readonly version: string;
  readonly internals: number;
}

export const STAGE: unique symbol = Symbol.for("gopipes.core.stage");

/** Where 0.1.0 keeps its stage, and looks for ours. It checks nothing, so our pipes throw from there. */
export const FIRST_STAGE: unique symbol = Symbol.for("gopipes.stage");

/** Marks a pipe with the trait of that name. No stage depends on it, so a copy that does not know it can share a chain. */
export const DROPS_WHEN_FULL: unique symbol = Symbol.for("gopipes.core.dropsWhenFull");

/** The stage of a pipe, or `undefined` for any other pipeline. Throws for a pipe that cannot be in our chains. */
export function findStage(pipeline: unknown): Stage<unknown, unknown> | undefined {
  const stage = (pipeline as { readonly [STAGE]?: Stage<unknown, unknown> } | null | undefined)?.[STAGE];
  if (stage === undefined) return FIRST_STAGE in Object(pipeline) ? refuseFirstVersion() : undefined;
  const copy: Copy = stage.core;
  return copy.internals === CORE.internals ? stage : refuseCopy(copy);
}

export function refuseFirstVersion(): never {
  return refuseCopy({ version: "0.1.0", internals: 1 });
}

function refuseCopy(other: Copy): never {
  const named = ({ version, internals }: Copy): string => `${version} (internals ${internals})`;
  throw new Error(
    `Pipes from two copies of @gopipes/core cannot be in one chain: ${named(CORE)} and ${named(other)}. ` +
      "Update the gopipes packages to one version (npm ls @gopipes/core shows them), " +
      "or join the two with newWithChannel(prev.outChan)",
  );
}
