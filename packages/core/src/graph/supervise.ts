// For code that runs pipes on a user's behalf, as a Stream does. It gets no stage, only these.
import { abortChain } from "../shutdown/abort.js";
import type { Stop } from "../shutdown/stops.js";
import { findStage } from "./find.js";
import type { Role } from "./node.js";

export interface Supervised {
  /** The pipe whose stage it is. For a Stream or a tap, that is not the object that was asked about. */
  readonly pipe: object;
  readonly role: Role;
  /** Resolves, failure or not, when nothing of the pipe is left. */
  readonly ended: Promise<void>;
  /** What has stopped it, if anything has. */
  readonly stop: Stop | undefined;
  /** Says that the user will hear of a failure, so that it needs no warning. */
  listen(): void;
  /** Says that a failure tells the user enough, so that the items that it costs need no warning. */
  acceptFailureAlone(): void;
  /** Has the pipe end with `error`, if it has not begun to end. */
  endWith(error: unknown): void;
  /** Stops its chain for the reason that has stopped a reader which is not linked to it. */
  stopWith(stop: Stop): void;
}

/** `undefined` for what is not a pipe. */
export function supervise(pipeline: unknown): Supervised | undefined {
  const stage = findStage(pipeline);
  if (!stage) return undefined;
  const { pipe, role, status, lifecycle, audience } = stage;
  return {
    pipe,
    role,
    ended: lifecycle.ended,
    get stop() {
      return status.stop;
    },
    listen: () => audience.listen(),
    acceptFailureAlone: () => audience.acceptFailureAlone(),
    endWith(error) {
      if (status.flowing) lifecycle.inherit(error);
    },
    stopWith: (stop) => abortChain(stage, stop),
  };
}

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
