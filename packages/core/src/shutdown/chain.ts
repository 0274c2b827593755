// Closing, aborting and reporting on a whole chain. Each is a loop over the stages, never a
// recursion, so a chain can be of any length.
import { causeOf, nextTurn, printable, warn } from "@gopipes/channel/internal";
import { batchWakeups } from "../runtime/scheduler.js";
import type { Stop } from "./lifecycle.js";
import { readerCaughtUp } from "./grace.js";
import type { Report, Stats } from "../pipeline.js";
import type { AnyStage } from "../runtime/stage.js";

export const CLOSE_TIMEOUT = 5000;

/** How far an unread output may grow past what the chain holds. A FlatMap can be endless. */
const MOST_COLLECTED = 2 ** 20;

export function closeChain(last: AnyStage, timeout = CLOSE_TIMEOUT): void {
  const stages = upTo(last);
  const ends = endsAfter(stages, "every");
  if (timeout !== Infinity) {
    const cancel = last.clock.setTimer(() => {
      const cause = new Error(`close() reached its deadline of ${timeout} ms`);
      abortStages(stages, { cause, byCaller: false });
    }, timeout);
    void last.lifecycle.ended.then(cancel);
  }
  batchWakeups(() => {
    if (last.after.length === 0) last.lifecycle.lingering = true;
    for (const stage of stages) stage.lifecycle.beginClose(timeout);
    collectAt(ends, stages);
  });
  void announceDrained(stages, ends);
}

/** Aborts `last`, and each stage before it that no other branch still reads. */
export function abortChain(last: AnyStage, stop: Stop): void {
  const unneeded = new Set([last]);
  for (const stage of upTo(last).reverse()) {
    if (stage.after.every((owner) => unneeded.has(owner) || !owner.lifecycle.flowing)) unneeded.add(stage);
  }
  abortStages([...unneeded].reverse(), stop);
}

/** Stops the stages up to `failed`, and lets the failure reach the end of the chain with no reader there. */
export function failChain(failed: AnyStage, cause: unknown): void {
  const stages = upTo(failed);
  // Other branches lose their source, and must not take that for its end.
  for (const { after, lifecycle } of stages) if (after.length > 1) lifecycle.inherit(cause);
  const ends = endsAfter(stages, "some");
  abortStages(stages, { cause, byCaller: ends.every(({ lifecycle }) => lifecycle.failureSuffices) });
  collectAt(ends, []);
}

export function reportOn(last: AnyStage): Report {
  const stages: Stats[] = [];
  const backed = new Set<AnyStage>();
  let undelivered = 0;
  for (const stage of upTo(last)) {
    const stats = stage.pipe.stats();
    stages.push(stats);
    if (holdsOnlyStored(stage, backed)) backed.add(stage);
    else undelivered += stats.droppedBy.aborted ?? 0;
  }
  return { stages, undelivered, unread: last.after.length === 0 ? last.outlet.conduit.length : 0 };
}

/** Whether all of a stage's items come from stores, directly or through the `backed` stages. */
function holdsOnlyStored({ role, before }: AnyStage, backed: ReadonlySet<AnyStage>): boolean {
  const fromStores = before.every((stage) => stage.role === "store" || backed.has(stage));
  return role !== "duplex" && before.length > 0 && fromStores;
}

/** Whether a stage's items can come from a channel that its chain only borrows. */
export function readsBorrowed(last: AnyStage): boolean {
  return upTo(last).some(({ inputs }) => inputs.some(({ borrowed }) => borrowed));
}

/** Calls `then` once the stores before a closing stage have saved all that was on its way to them. */
export function afterStores(last: AnyStage, then: () => void): void {
  const stores = upTo(last).filter((stage) => stage.role === "store" && stage !== last);
  if (stores.length === 0) then();
  else void Promise.all(stores.map(({ lifecycle }) => lifecycle.saved)).then(then);
}

export async function warnIfUnheard(last: AnyStage): Promise<void> {
  await nextTurn();
  const { owned, errorSeen, readers, error } = last.outlet.conduit;
  const { failure } = last.lifecycle;
  if (owned || last.after.length > 0 || errorSeen || (readers > 0 && error !== undefined)) return;
  const failed = upTo(last).filter(({ lifecycle }) => lifecycle.failure === failure);
  if (failed.some(({ lifecycle }) => lifecycle.awaited)) return;
  const name = printable((failed[0] ?? last).name);
  warn(`${name} failed, and nothing awaits its done or close(): ${causeOf(failure)}`, "GOPIPES_FAILURE");
}

/** `last` and all the stages before it, each after those that it reads. */
export function upTo(last: AnyStage): AnyStage[] {
  const stages: AnyStage[] = [];
  const seen = new Set([last]);
  const path = [{ stage: last, visited: 0 }];
  for (let top; (top = path.at(-1));) {
    const before = top.stage.before[top.visited++];
    if (!before) {
      stages.push(top.stage);
      path.pop();
    } else if (!seen.has(before)) {
      seen.add(before);
      path.push({ stage: before, visited: 0 });
    }
  }
  return stages;
}

/** The furthest stages that the end of `stages` reaches, through merges with some or every input ended. */
function endsAfter(stages: readonly AnyStage[], inputs: "some" | "every"): AnyStage[] {
  const reached = new Set(stages);
  for (const stage of reached) {
    for (const owner of stage.after)
      if (owner.before[inputs]((input) => reached.has(input))) reached.add(owner);
  }
  return [...reached].filter(({ after }) => !after.some((owner) => reached.has(owner)));
}

/** Makes room in the outputs that no pipe owns, so that the chain can drain with no reader. */
function collectAt(ends: readonly AnyStage[], stages: readonly AnyStage[]): void {
  const held = stages.reduce((sum, stage) => sum + stage.stats().held, 0);
  for (const end of ends) {
    const { conduit } = end.outlet;
    if (conduit.owned) continue;
    conduit.capacity = Math.max(conduit.capacity, held + MOST_COLLECTED);
    end.wake();
  }
}

/** All are marked before any runs, so that no item slips on. Then the last goes first, and its naks lead. */
function abortStages(stages: readonly AnyStage[], stop: Stop): void {
  for (const stage of stages) stage.lifecycle.stop(stop);
  batchWakeups(() => {
    for (const stage of stages.toReversed()) stage.wake();
  });
}

async function announceDrained(stages: AnyStage[], ends: AnyStage[]): Promise<void> {
  let abandoned = false;
  for (const { lifecycle, outlet } of ends) {
    await lifecycle.drained;
    if (outlet.conduit.owned) continue;
    await readerCaughtUp(outlet.conduit, () => stages.some((stage) => stage.lifecycle.flowing));
    abandoned ||= outlet.conduit.length > 0 && outlet.conduit.readers === 0;
  }
  batchWakeups(() => {
    for (const stage of stages) stage.lifecycle.chainDrained(abandoned);
  });
}
