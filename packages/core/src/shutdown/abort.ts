// Stopping stages at once: for an abort, a failure, or any other reason in `stops.ts`.
import type { Node } from "../graph/node.js";
import { endsOf, onFrom, onlyFor, upTo } from "../graph/walk.js";
import { batchWakeups } from "../runtime/scheduler.js";
import type { Stop } from "./stops.js";
import { makeRoomAt } from "./unread.js";

/** Stops `last`, and each stage before it that no other branch still reads. */
export function abortChain(last: Node, stop: Stop): void {
  const stages = onlyFor(last);
  abortStages(stages, stop);
  // A source that goes on for other branches would wait for ever for what nobody is going to read here.
  const { owned, readers, length } = last.output;
  if (!owned && readers === 0 && length > 0 && upTo([last]).length > stages.length) last.nakUnread();
}

/** Stops `failed` and all the stages before it, and lets the failure reach the ends even with no reader there. */
export function failChain(failed: Node, cause: unknown): void {
  const stages = upTo([failed]);
  // Other branches lose their source, and must not take that for its end.
  for (const { links, lifecycle } of stages) if (links.after.size > 1) lifecycle.inherit(cause);
  const ends = endsOf(onFrom(stages));
  const explained = ends.every(({ audience }) => audience.failureSuffices);
  failed.lifecycle.stop({ kind: "failure", cause, explained });
  abortStages(stages, { kind: "failure downstream", cause, explained });
  makeRoomAt(ends, 0);
}

/**
 * All are marked before any runs, so that no item slips on. Then the last runs first, so that its naks
 * reach the source before that lets go of its resources.
 */
export function abortStages(stages: readonly Node[], stop: Stop): void {
  for (const stage of stages) stage.lifecycle.stop(stop);
  batchWakeups(() => {
    for (const stage of stages.toReversed()) stage.wake();
  });
}
