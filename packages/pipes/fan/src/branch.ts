import type { Clock } from "@gopipes/channel";
import type { Pipeline } from "@gopipes/core";
import {
  checkBoolean,
  checkObject,
  type OwnOptionNames,
  type QueueOptions,
  QueuePipe,
} from "@gopipes/core/author";

export interface BranchOptions<T> extends QueueOptions<T> {
  /** How many items wait for a slow reader before `overflow` applies. The default is 1. */
  readonly size?: number | undefined;
  /** With `true`, the source's acks do not wait for this branch, and what it loses is not delivered again. */
  readonly detached?: boolean | undefined;
}

/** One output of a broadcast or a route: a pipeline with a queue of its own. */
export class Branch<T> extends QueuePipe<T> {
  protected static readonly pipeName = "Branch";
  protected static readonly pipeOptions: OwnOptionNames<BranchOptions<never>> = {
    overflow: true,
    maxBytes: true,
    size: true,
    detached: true,
  };

  /** @internal */
  static after<T>(tap: Pipeline<T>, clock: Clock, options: BranchOptions<T> = {}): Branch<T> {
    const { size, detached = false } = checkObject("Branch options", options);
    checkBoolean("Branch detached", detached);
    return new Branch(size ?? 1, { clock, ...options }).follow(tap);
  }
}
