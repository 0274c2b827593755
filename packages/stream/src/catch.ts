// A failure reaches every stage that follows the one that failed. So `catch` ends one chain and starts
// another, and itself carries across what links would: receipts, `close()` and stops.
import { type Conduit, conduitOf, type Receipt, type Receiver } from "@gopipes/channel/internal";
import { type CallContext, type Pipeline, type PipeOptions, SourcePipe } from "@gopipes/core";
import { onAbort } from "@gopipes/core/author";
import { supervise, type Supervised } from "@gopipes/core/internal";
import { LanePipe } from "./lane.js";
import type { Unlinked } from "./plan.js";
import { SequencePipe } from "./sequence.js";
import { abandon, type Origin, pipelineOf } from "./sources.js";

export type Recover = (error: unknown, context: CallContext) => Promise<Origin>;

/** The source of the second chain. It never reads ahead. */
export class CatchPipe extends SourcePipe<unknown> {
  static after(
    prev: Pipeline<unknown>,
    recover: Recover,
    options: PipeOptions<unknown>,
    unlinked: Unlinked,
  ): Pipeline<unknown> {
    const before = LanePipe.after(prev, {}, { ...options, name: `${options.name} input` });
    unlinked.ends.push(before);
    return new CatchPipe(before, recover, options, unlinked).open().#sequence;
  }

  /** The end of the first chain. */
  readonly #before: LanePipe;
  readonly #conduit: Conduit<unknown>;
  readonly #recover: Recover;
  readonly #options: PipeOptions<unknown>;
  readonly #unlinked: Unlinked;
  readonly #sequence: SequencePipe;
  readonly #receiver: Receiver<unknown> = {
    deliver: (value, receipt) => this.act(() => this.#pass(value, receipt)),
    end: () => this.act(() => (this.#state = "idle")),
  };
  #state: "idle" | "receiving" | "over" = "idle";
  #unsettled = 0;

  private constructor(before: LanePipe, recover: Recover, options: PipeOptions<unknown>, unlinked: Unlinked) {
    super({ ...options, name: `${options.name} handler` });
    this.#before = before;
    this.#conduit = conduitOf("The input of Stream.catch", before.outChan);
    this.#conduit.owned = true;
    this.#recover = recover;
    this.#options = options;
    this.#unlinked = unlinked;
    this.#sequence = SequencePipe.after(this, options);
    onAbort(this.context.signal, () => {
      const { stop } = supervise(this) as Supervised;
      if (stop) supervise(before)?.stopWith(stop);
    });
  }

  protected override step(): boolean {
    if (this.#state !== "idle") return false;
    if (this.#conduit.closed) this.#inputEnded(this.#conduit.error);
    else if (this.wanted) {
      this.#state = "receiving";
      this.#conduit.wait(this.#receiver);
    }
    return false;
  }

  protected override onClose(timeout?: number): void {
    this.#before.close({ timeout }).catch(() => {});
  }

  protected override async onRelease(): Promise<void> {
    // This stage has given up on those receipts, and their source must not wait for them either.
    if (this.#unsettled > 0) void this.#before.abort();
    await this.#before.done.catch((error: unknown) => {
      // A clean-up can fail after the last item, which is too late for another source.
      if (this.#conduit.error === undefined && !this.context.signal.aborted) throw error;
    });
  }

  #pass(value: unknown, receipt: Receipt | undefined): void {
    this.#state = "idle";
    if (!receipt && !this.stopped) return this.produce(value);
    const item = this.admit(value);
    if (receipt) {
      this.#unsettled++;
      item.onSettled((outcome, error) => {
        this.#unsettled--;
        receipt(outcome, error);
      });
    }
    item.emit(value);
  }

  #inputEnded(failure: unknown): void {
    this.#state = "over";
    if (failure === undefined) return this.end();
    // No source starts in a closing chain, so there is nothing to put in the failure's place.
    if (this.closing) return this.#endWith(failure);
    // This stage ends once the handler has given a source, and its own signal would miss a later stop.
    this.#recover(failure, this.#sequence.callContext).then(
      (origin) => this.act(() => this.#goOnWith(origin)),
      (error: unknown) => this.act(() => this.#endWith(error ?? failure)),
    );
  }

  #goOnWith(origin: Origin): void {
    this.#unlinked.origins.push(origin);
    const next = pipelineOf(origin, this.#options);
    if (this.stopped) {
      // A stream that has the handler's signal fails at once, which needs no warning.
      supervise(next)?.listen();
      return void abandon(next).catch(() => {});
    }
    this.#sequence.append(next);
    this.end();
  }

  /** Unlike `fail`, it lets the first chain hear of the items that are still in use. */
  #endWith(failure: unknown): void {
    supervise(this)?.endWith(failure);
    this.end();
  }
}
