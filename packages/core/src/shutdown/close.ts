// `close()`: the sources stop, and all that is on its way drains, up to a deadline.
import type { Node } from "../graph/node.js";
import { endsOf, onFrom, upTo } from "../graph/walk.js";
import { batchWakeups } from "../runtime/scheduler.js";
import { abortStages } from "./abort.js";
import { makeRoomAt, isAbandoned } from "./unread.js";

export const CLOSE_TIMEOUT = 5000;

/**
 * For each stage that a `close()` has reached: resolves when the ends of that close have drained, and says
 * whether one was abandoned. A later close builds on it, so closing each of many branches takes linear time.
 */
const drains = new WeakMap<Node, Promise<boolean>>();

export function closeChain(last: Node, timeout = CLOSE_TIMEOUT): void {
  const stages = upTo([last]);
  const reached = onFrom(
    stages.filter((stage) => stage === last || !drains.has(stage)),
    // A merge goes on while it has an input that is not closing.
    ({ links }, found) => links.before.every((input) => found.has(input) || drains.has(input)),
  );
  const ends = endsOf(reached);
  const matters = (): boolean => stages.some(({ status }) => status.flowing);
  const drain = anyOf(ends.map((end) => isAbandoned(end, matters)));
  const earlier = new Set(stages.flatMap((stage) => drains.get(stage) ?? []));
  for (const stage of reached) drains.set(stage, drain);

  setDeadline(last, stages, timeout);
  batchWakeups(() => {
    if (last.links.after.size === 0) last.lifecycle.linger();
    for (const stage of stages) stage.lifecycle.beginClose(timeout);
    makeRoomAt(
      ends,
      stages.reduce((sum, stage) => sum + stage.stats().held, 0),
    );
  });
  void anyOf([drain, ...earlier]).then((abandoned) =>
    batchWakeups(() => {
      for (const stage of stages) stage.lifecycle.chainDrained(abandoned);
    }),
  );
}

/** Calls `then` once the stores before a closing stage have saved all that was on its way to them. */
export function afterStores(last: Node, then: () => void): void {
  const stores = upTo([last]).filter((stage) => stage.role === "store" && stage !== last);
  if (stores.length === 0) then();
  else void Promise.all(stores.map(({ lifecycle }) => lifecycle.saved)).then(then);
}

function setDeadline(last: Node, stages: readonly Node[], timeout: number): void {
  if (timeout === Infinity) return;
  const cancel = last.clock.setTimer(() => {
    abortStages(stages, {
      kind: "deadline",
      cause: new Error(`close() reached its deadline of ${timeout} ms`),
    });
  }, timeout);
  void last.lifecycle.ended.then(cancel);
}

async function anyOf(answers: readonly Promise<boolean>[]): Promise<boolean> {
  return (await Promise.all(answers)).includes(true);
}
