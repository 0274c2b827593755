import type { AnyStage } from "../runtime/stage.js";

/** Registered, so that pipes from different copies of the packages make one chain. */
export const STAGE: unique symbol = Symbol.for("gopipes.stage");

export function findStage(pipeline: unknown): AnyStage | undefined {
  return (pipeline as { readonly [STAGE]?: AnyStage } | null | undefined)?.[STAGE];
}
