// How one stage ends. `chain.ts` has how the stages of a chain end together.
//
// A stage is `flowing` until it is stopped (aborted, or failed) or has finished by itself. Either way
// its output is closed first, then it lets go of its resources, and then `ended` resolves, after the
// `ended` of the stages before it.
import {
  causeOf,
  type Receipt,
  resumeNextTurn,
  sharedController,
  warn,
  withResolvers,
} from "@gopipes/channel/internal";
import { abortChain, afterStores, closeChain, failChain, warnIfUnheard } from "./chain.js";
import type { Stage } from "../runtime/stage.js";

export interface Stop {
  readonly cause: unknown;
  /** A caller who aborts knows what that costs, and is not warned. */
  readonly byCaller: boolean;
  /** Whether the pipes further on still work on what was sent, so that their acks are worth waiting for. */
  readonly acksFollow?: boolean;
}

export class Lifecycle<In, Out> {
  flowing = true;
  closing = false;
  stopped: Stop | undefined;
  /** Whether the pipe has said that it wants no more input. */
  cut = false;
  /** What this stage, or one before it, failed with; `undefined` for none. */
  failure: unknown;
  /** Whether someone has awaited the stage's end, and so will hear of a failure. */
  awaited = false;
  /** At the end of a chain: whether its failure says enough, so that the items that it costs need no warning. */
  failureSuffices = false;
  /** Keeps a finished stage from ending while the reader of a closing chain catches up. */
  lingering = false;
  /** What to undo when the stage stops flowing: timers and listeners. */
  readonly cleanups = new Set<() => void>();
  readonly #stage: Stage<In, Out>;
  readonly #drained = withResolvers<void>();
  readonly #saved = withResolvers<void>();
  readonly #ended = withResolvers<void>();
  #controller: AbortController | undefined;
  #failedHere = false;
  #inputEnded = false;
  #sourceEnded = false;
  #givingUp = false;
  #tornDown = false;
  #releasing = false;
  #released = false;
  #unsettled = 0;
  #awaitsReceipts = true;

  constructor(stage: Stage<In, Out>) {
    this.#stage = stage;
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

  get signal(): AbortSignal {
    this.#controller ??= sharedController();
    if (this.#tornDown) this.#controller.abort(this.stopped?.cause);
    return this.#controller.signal;
  }

  /** Makes a receipt that calls `listener`, then `earlier`. The stage does not end before it is settled. */
  issue(listener: Receipt, earlier: Receipt | undefined): Receipt {
    this.#unsettled++;
    return (outcome, error) => {
      this.#stage.post(() => {
        this.#unsettled--;
        try {
          listener(outcome, error);
        } finally {
          earlier?.(outcome, error);
        }
      });
    };
  }

  endSource(): void {
    this.#sourceEnded = true;
    this.#stage.wake();
  }

  /** Aborts all that is before the stage, which goes on to finish what it has emitted. */
  cutInputs(): void {
    if (this.cut || !this.flowing) return;
    this.cut = true;
    const stop = { cause: undefined, byCaller: true, acksFollow: true };
    for (const before of this.#stage.before) abortChain(before, stop);
    for (const input of this.#stage.inputs) input.abort(undefined);
  }

  beginClose(timeout: number): void {
    if (this.closing || !this.flowing) return;
    this.closing = true;
    const stage = this.#stage;
    stage.post(() => {
      if (!this.flowing) return;
      if (stage.role !== "duplex" || stage.inputs.some(({ inlet }) => inlet.conduit.owned))
        this.#closeInputs();
      stage.pipe.onClose?.(timeout);
    });
  }

  /** The closing chain has drained. If nobody reads what is left, no more receipts will be settled. */
  chainDrained(abandoned: boolean): void {
    this.#stage.post(() => {
      this.lingering = false;
      if (abandoned) this.#awaitsReceipts = false;
      if (this.flowing) this.#closeInputs();
    });
  }

  /** Marks the stage as stopped. It is torn down when it next runs. */
  stop(stop: Stop): void {
    this.stopped ??= stop;
    if (!stop.acksFollow) this.#awaitsReceipts = false;
    this.flowing = false;
    this.#stage.outlet.shut();
    this.#stage.lane?.close();
  }

  /** The stage's own failure. */
  fail(error: unknown): void {
    const failure = error ?? new Error(`${this.#stage.name} failed with ${String(error)}`);
    if (this.flowing) {
      this.failure ??= failure;
      this.#failedHere = true;
      failChain(this.#stage, failure);
    } else if (failure !== this.failure) {
      warn(`${this.#stage.name} failed after it had stopped: ${causeOf(failure)}`, "GOPIPES_FAILURE");
    }
  }

  /** A failure before the stage, which it passes on behind its items. */
  inherit(error: unknown): void {
    this.failure ??= error;
  }

  outputClosed(): void {
    const { outlet, name } = this.#stage;
    if (outlet.ended || !this.flowing) return;
    abortChain(this.#stage, {
      cause: new Error(`the reader of ${name} cancelled its output`),
      byCaller: false,
    });
  }

  /** Takes whichever step towards the end is due. The stage calls it whenever it has nothing else to do. */
  advance(): void {
    if (this.stopped) this.#tearDown(this.stopped);
    if (!this.flowing || this.#reviewInputs()) return;

    const { ledger, outlet, pipe, role } = this.#stage;
    const empty = ledger.held === 0;
    if (role === "store" && this.#inputEnded && empty) this.#saved.resolve();
    if (!outlet.clear) return;
    if (this.closing && !empty && pipe.isStuck?.()) return this.#giveUp();
    const finished = role === "relay" ? this.#inputEnded : this.#sourceEnded;
    if (finished && !outlet.ended && (empty || role === "duplex")) this.#endOutput();

    const awaited = this.lingering || (this.#unsettled > 0 && this.#awaitsReceipts);
    if (outlet.ended && this.#inputEnded && empty && !awaited) void this.#release();
  }

  /** Notices the end of the input, and says whether it did just now. */
  #reviewInputs(): boolean {
    const stage = this.#stage;
    if (this.#inputEnded) return false;
    for (const { inlet } of stage.inputs) {
      if (!inlet.reachEnd() || inlet.conduit.error === undefined) continue;
      inlet.conduit.errorSeen = true;
      this.inherit(inlet.conduit.error);
      // Such a stage would go on by itself, and never pass the failure on.
      if (stage.role !== "relay" || stage.inputs.length > 1) closeChain(stage);
    }
    if (!stage.inputs.every(({ inlet }) => inlet.ended)) return false;
    this.#inputEnded = true;
    stage.post(() => this.flowing && stage.pipe.onInputEnd?.());
    return true;
  }

  /** After one turn, in which the reader of its last items may yet set the pipe moving. */
  #giveUp(): void {
    if (this.#givingUp) return;
    this.#givingUp = true;
    const stage = this.#stage;
    const decide = (): void =>
      stage.post(() => {
        this.#givingUp = false;
        if (!this.flowing || stage.ledger.held === 0 || !stage.outlet.clear || !stage.pipe.isStuck?.())
          return;
        const cause = new Error(`${stage.name} was closed while it waited for ${stage.stats().waitingOn}`);
        abortChain(stage, { cause, byCaller: false });
      });
    afterStores(stage, () => resumeNextTurn(decide));
  }

  #closeInputs(): void {
    if (!this.cut) for (const input of this.#stage.inputs) input.close();
  }

  #endOutput(): void {
    this.#stage.outlet.end(this.failure);
    this.#drained.resolve();
  }

  #tearDown({ cause }: Stop): void {
    const { inputs, outlet, ledger } = this.#stage;
    if (!this.#tornDown) {
      this.#tornDown = true;
      if (!this.cut) for (const input of inputs) input.abort(cause);
      if (this.#failedHere) outlet.force();
      if (!this.#released) this.#controller?.abort(cause);
    }
    // On every review, since a source can admit an item that was already on its way.
    ledger.dropAll(cause);
    if (!outlet.ended) this.#endOutput();
    if (this.#unsettled === 0 || !this.#awaitsReceipts) void this.#release();
  }

  async #release(): Promise<void> {
    if (this.#releasing) return;
    this.#releasing = true;
    this.flowing = false;
    for (const cleanup of this.cleanups) cleanup();

    const { pipe, inputs, before } = this.#stage;
    // Lets the naks of an aborted chain reach their source before it lets go.
    await Promise.resolve();
    try {
      await pipe.onRelease?.();
    } catch (error) {
      this.inherit(error);
    }
    this.#released = true;
    for (const input of inputs) await input.released?.();
    for (const { lifecycle, outlet } of before) {
      // One that flows on is shared with other branches.
      if (!lifecycle.flowing || outlet.conduit.closed) await lifecycle.ended;
      this.inherit(lifecycle.failure);
    }
    this.#ended.resolve();
    if (this.failure !== undefined) void warnIfUnheard(this.#stage);
  }
}
