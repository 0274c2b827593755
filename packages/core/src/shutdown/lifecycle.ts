// How one stage ends. `status.ts` has the phases, and `close.ts` and `abort.ts` how stages end together.
//
// Whether it is stopped or finishes by itself, its output is closed first, then it lets go of its
// resources, and then `ended` resolves, after the `ended` of the stages before it.
import { causeOf, resumeNextTurn, sharedController, warn, withResolvers } from "@gopipes/channel/internal";
import { forgetBranch } from "../graph/ended-branches.js";
import type { Node } from "../graph/node.js";
import { onlyFor } from "../graph/walk.js";
import type { Drops } from "../items/drops.js";
import type { Ledger } from "../items/ledger.js";
import type { Hooks } from "../runtime/hooks.js";
import type { Intake } from "../runtime/intake.js";
import type { Outlet } from "../runtime/outlet.js";
import type { Tasks } from "../runtime/runner.js";
import { abortChain, failChain } from "./abort.js";
import { afterStores, closeChain } from "./close.js";
import type { PendingAcks } from "./pending-acks.js";
import type { Release } from "./release.js";
import type { Status } from "./status.js";
import { type Stop, STOPS } from "./stops.js";
import { warnIfUnheard } from "./unheard.js";

/** What a lifecycle uses of the other parts of its stage. */
export interface Parts {
  /** Its place in the graph. */
  readonly node: Node;
  readonly status: Status;
  readonly tasks: Tasks;
  readonly acks: PendingAcks;
  readonly intake: Pick<
    Intake<unknown>,
    "ended" | "size" | "followsPipeline" | "reachEnd" | "close" | "abort" | "released"
  >;
  readonly outlet: Pick<Outlet<unknown>, "clear" | "ended" | "shut" | "force" | "end">;
  readonly ledger: Pick<Ledger<unknown, unknown>, "held" | "dropAll">;
  readonly drops: Pick<Drops<unknown>, "pending" | "whenDone" | "abandon">;
  readonly release: Release;
  readonly pipe: Pick<Hooks<unknown, unknown>, "isStuck" | "onInputEnd" | "onClose" | "onRelease">;
}

export class Lifecycle {
  readonly #parts: Parts;
  readonly #status: Status;
  readonly #cleanups = new Set<() => void>();
  readonly #drained = withResolvers<void>();
  readonly #saved = withResolvers<void>();
  readonly #ended = withResolvers<void>();
  #controller: AbortController | undefined;
  #sourceEnded = false;
  /** Keeps a finished stage from ending while the reader of a closing chain catches up. */
  #lingering = false;
  #judgingStuck = false;
  #failedLate = false;

  constructor(parts: Parts) {
    this.#parts = parts;
    this.#status = parts.status;
  }

  /** Resolves when the output has been closed. */
  get drained(): Promise<void> {
    return this.#drained.promise;
  }

  /** Resolves when a store has saved the last of its input, or will save no more. */
  get saved(): Promise<void> {
    return Promise.race([this.#saved.promise, this.drained]);
  }

  /** Resolves, failure or not, when nothing of the stage is left. */
  get ended(): Promise<void> {
    return this.#ended.promise;
  }

  /** Aborts when the stage is stopped. */
  get signal(): AbortSignal {
    const { stop, phase } = this.#status;
    this.#controller ??= sharedController();
    if (stop && phase !== "stopping") this.#controller.abort(stop.cause);
    return this.#controller.signal;
  }

  /** Calls `cleanup` when the release begins, unless the function that it returns is called first. */
  atRelease(cleanup: () => void): () => void {
    this.#cleanups.add(cleanup);
    return () => void this.#cleanups.delete(cleanup);
  }

  endSource(): void {
    this.#sourceEnded = true;
    this.#parts.tasks.wake();
  }

  /** Stops all that is before the stage, which goes on to finish what it has emitted. */
  cutInput(): void {
    const { node, intake, tasks } = this.#parts;
    if (this.#status.cut || !this.#status.flowing) return;
    this.#status.noteCut();
    for (const before of node.links.before) abortChain(before, { kind: "early end", cause: undefined });
    intake.abort(undefined);
    tasks.wake();
  }

  beginClose(timeout: number): void {
    const { node, intake, tasks, pipe } = this.#parts;
    if (this.#status.closing || !this.#status.flowing) return;
    this.#status.noteClosing();
    tasks.post(() => {
      if (!this.#status.flowing) return;
      if (node.role !== "duplex" || intake.followsPipeline) intake.close();
      pipe.onClose?.(timeout);
    });
  }

  /** For the last stage of a closing chain: it does not end before `chainDrained`. */
  linger(): void {
    this.#lingering = true;
  }

  /** The closing chain has drained. If nobody reads what is left, no more receipts will be settled. */
  chainDrained(abandoned: boolean): void {
    const { intake, tasks, acks } = this.#parts;
    tasks.post(() => {
      this.#lingering = false;
      if (abandoned) acks.stopAwaiting();
      if (this.#status.flowing) intake.close();
    });
  }

  /** Marks the stage as stopped, and runs no other code. The caller wakes it, and it is then torn down. */
  stop(stop: Stop): void {
    this.#status.noteStop(stop);
    if (this.#status.flowing) this.#leaveFlow("stopping");
    if (!STOPS[stop.kind].awaitsAcks) this.#parts.acks.stopAwaiting();
    this.#parts.outlet.shut();
    this.#parts.release.limit(STOPS[stop.kind].grace);
  }

  /** The stage is going to fail, behind results that are still to come. Until then, its chain begins nothing new. */
  expectFailure(): void {
    if (this.#status.flowing) for (const stage of onlyFor(this.#parts.node)) this.atRelease(stage.pause());
  }

  /** The stage's own failure. */
  fail(error: unknown): void {
    const { node } = this.#parts;
    const failure = error ?? new Error(`${node.name} failed with ${String(error)}`);
    if (this.#status.flowing) {
      this.#status.noteFailure(failure);
      failChain(node, failure);
    } else if (!Object.is(failure, this.#status.failure) && !this.#failedLate) {
      this.#failedLate = true;
      warn(`${node.name} failed after it had stopped: ${causeOf(failure)}`, "GOPIPES_FAILURE");
    }
  }

  /** A failure from elsewhere, which the stage passes on behind its items. */
  inherit(error: unknown): void {
    this.#status.noteFailure(error);
  }

  outputClosed(): void {
    const { node, outlet } = this.#parts;
    if (outlet.ended || !this.#status.flowing) return;
    abortChain(node, {
      kind: "reader left",
      cause: new Error(`the reader of ${node.name} cancelled its output`),
    });
  }

  /** Takes whichever step towards the end is due. The stage calls it whenever it has nothing else to do. */
  advance(): void {
    const status = this.#status;
    const { node, intake } = this.#parts;
    if (status.stop !== undefined) return this.#tearDown(status.stop);
    if (!status.flowing) return;
    if (intake.reachEnd(this.#inputFailed)) this.#announceInputEnd();
    else if (this.#sourceEnded || status.closing || (intake.ended && node.role !== "source"))
      this.#finishIfDue();
  }

  #announceInputEnd(): void {
    const { tasks, pipe } = this.#parts;
    tasks.post(() => this.#status.flowing && pipe.onInputEnd?.());
  }

  readonly #inputFailed = (error: unknown): void => {
    const { node, intake } = this.#parts;
    this.inherit(error);
    // Such a stage would go on by itself, and never pass the failure on.
    if (node.role !== "relay" || intake.size > 1) closeChain(node);
  };

  #finishIfDue(): void {
    const { node, intake, ledger, outlet, acks, drops } = this.#parts;
    const { role } = node;
    const empty = ledger.held === 0;
    if (role === "store" && intake.ended && empty) this.#saved.resolve();
    if (!outlet.clear) return;
    if (this.#status.closing && this.#isStuck()) return this.#abortIfStillStuck();
    // An `onDrop` can yet fail the stage, and the end of the output must then carry that failure.
    if (drops.pending > 0) return;

    const noMoreToSend = role === "relay" ? intake.ended : this.#sourceEnded;
    if (noMoreToSend && !outlet.ended && (empty || role === "duplex")) this.#endOutput();
    const finished = outlet.ended && intake.ended && empty && !this.#lingering && !acks.awaited;
    // Closing the output runs the reader's code, which may have stopped the stage.
    if (!finished || !this.#status.flowing) return;
    this.#leaveFlow("releasing");
    void this.#release();
  }

  #isStuck(): boolean {
    const { ledger, outlet, pipe } = this.#parts;
    return ledger.held > 0 && outlet.clear && pipe.isStuck?.() === true;
  }

  /** After one turn, in which the reader of its last items may yet set the pipe moving. */
  #abortIfStillStuck(): void {
    if (this.#judgingStuck) return;
    this.#judgingStuck = true;
    const { node, tasks } = this.#parts;
    const decide = (): void => {
      this.#judgingStuck = false;
      if (!this.#status.flowing || !this.#isStuck()) return;
      const cause = new Error(`${node.name} was closed while it waited for ${node.stats().waitingOn}`);
      abortChain(node, { kind: "stuck", cause });
    };
    afterStores(node, () => resumeNextTurn(() => tasks.post(decide)));
  }

  /** It runs each time that a stopped stage does, since a source can admit an item that was already on its way. */
  #tearDown({ kind, cause }: Stop): void {
    const { intake, outlet, ledger, acks } = this.#parts;
    const status = this.#status;
    intake.abort(cause);
    if (status.phase === "stopping") {
      status.moveTo("stopped");
      if (STOPS[kind].flushes) outlet.force();
    }
    if (status.phase === "stopped" || status.phase === "releasing") this.#controller?.abort(cause);
    ledger.dropAll(cause);
    if (!outlet.ended) this.#endOutput();
    if (status.phase !== "stopped" || acks.awaited) return;
    status.moveTo("releasing");
    void this.#release();
  }

  #leaveFlow(phase: "stopping" | "releasing"): void {
    this.#status.moveTo(phase);
    this.#parts.node.links.stopReading();
  }

  #endOutput(): void {
    const { outlet, drops } = this.#parts;
    outlet.end(this.#status.failure, (receipt) =>
      drops.whenDone(() => receipt("nak", this.#status.stop?.cause)),
    );
    this.#drained.resolve();
  }

  async #release(): Promise<void> {
    const { node, intake, drops, release, pipe, tasks } = this.#parts;
    for (const cleanup of this.#cleanups) cleanup();
    // Lets the naks of an aborted chain reach their source before it lets go.
    await Promise.resolve();
    // An error that comes after the wait was given up can no longer be the stage's failure.
    const cleaned = release.cleanUp(pipe, (error) =>
      this.#status.phase === "releasing" ? this.inherit(error) : this.fail(error),
    );
    if (drops.pending > 0) await release.waitForOnDrop(drops, tasks);
    if (cleaned) await cleaned;
    this.#status.moveTo("released");

    const foreign = intake.released();
    if (foreign) await release.waitFor(foreign, () => "the abort() of the pipeline before it");
    for (const before of node.links.before) {
      // One that flows on is shared with other branches.
      if (!before.status.flowing || before.output.closed) await before.lifecycle.ended;
      this.inherit(before.status.failure);
    }
    this.#status.moveTo("ended");
    this.#ended.resolve();
    for (const before of node.links.before) if (before.status.flowing) void forgetBranch(node, before);
    if (this.#status.failure !== undefined) void warnIfUnheard(node);
  }
}
