import { findStage } from "../graph/find.js";

/**
 * For whoever writes to a pipe: as its `done`, but it also rejects if the pipe was aborted, since what
 * was written may then be lost. A pipe that a later one has cut off was no longer needed.
 */
export async function completionOf(pipe: { readonly done: Promise<unknown> }): Promise<void> {
  await pipe.done;
  const stage = findStage(pipe);
  const stop = stage?.status.stop;
  if (stop && stop.kind !== "early end")
    throw stop.cause ?? new DOMException(`${stage.name} was aborted`, "AbortError");
}
