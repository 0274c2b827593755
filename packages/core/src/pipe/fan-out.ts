import { Channel } from "@gopipes/channel";
import { type Conduit, conduitOf, type Receipt, resumeNextTurn } from "@gopipes/channel/internal";
import { findStage, STAGE } from "../graph/find.js";
import type { HeldItem, Item } from "../items/item.js";
import { isOverflow, KEPT, LEFT } from "../items/receipts.js";
import { CHANSIZE, type Pipeline } from "../pipeline.js";
import { SinkPipe } from "./pipe.js";

/** One of a pipe's several outputs. A pipe that follows it is part of the same chain. */
export interface Tap<T> {
  readonly pipeline: Pipeline<T>;
  /** Whether its reader waits. When that changes, `step` is called. */
  readonly wanted: boolean;
  /** Whether its reader has gone. */
  readonly closed: boolean;
  /**
   * Sends the item's value, which must be `wanted`, with a share of its receipt. The item stays held. An
   * `overflow` in the branch acks that share. If the branch leaves with the item unsettled while this pipe
   * goes on, the item is delivered again only if no other branch keeps it.
   */
  give(item: Item<T, never>): void;
}

/** A pipe that passes its items to branches. It is aborted when the last branch is. */
export abstract class FanOutPipe<T> extends SinkPipe<T> {
  /** Naks that wait a turn, which shows whether one branch has left or the whole graph is being stopped. */
  readonly #undecided: (() => void)[] = [];
  readonly #decideAll = (): void => this.#undecided.splice(0).forEach((decide) => decide());

  /**
   * Makes an output, for `connect` to put a pipe on. If `connect` throws, no output is added. `onChange` is
   * called, as a hook is, when that output may have become `wanted` or `closed`. A `detached` output gets no
   * share of any receipt.
   */
  protected tap<B>(
    connect: (tap: Tap<T>) => B,
    onChange?: (tap: Tap<T>) => void,
    { detached = false }: { readonly detached?: boolean | undefined } = {},
  ): B {
    const stage = this[STAGE];
    const { outlet, runner, status, lifecycle } = stage;
    const pipelineChan = new Channel<T>(CHANSIZE);
    const conduit = conduitOf<T>("branch", pipelineChan);
    const pipeline = { pipelineChan, close: () => this.close(), [STAGE]: stage };
    const tap: Tap<T> = {
      pipeline,
      get wanted() {
        return conduit.wanted && outlet.clear;
      },
      get closed() {
        return conduit.closed;
      },
      give: (item) => {
        const share = detached ? undefined : (item as HeldItem<T, never>).shareReceipt();
        outlet.handTo(conduit, item.value, share && this.#answerFor(conduit, share));
      },
    };
    const branch = connect(tap);
    if (detached) findStage(branch)?.links.markLeft();

    const tell = (): unknown => status.flowing && onChange?.(tap);
    const hear = (): void => (onChange ? runner.post(tell) : stage.demand());
    const demand = (): void => {
      if (!conduit.closed) return hear();
      outlet.removeTap(conduit);
      // Whoever has stopped this branch may be about to stop the others, and what it held back must not slip past it.
      void Promise.resolve().then(hear);
    };
    conduit.supplier = { demand, demandNow: () => (demand(), stage.demandNow()) };
    outlet.addTap(conduit);
    lifecycle.atRelease(this.#decideAll);
    stage.demand();
    return branch;
  }

  /** A branch answers for itself: neither its overflow nor its leaving makes the other branches get an item twice. */
  #answerFor(branch: Conduit<T>, share: Receipt): Receipt {
    return (outcome, error) => {
      if (outcome !== "nak") return share(outcome, outcome === "ack" ? KEPT : error);
      if (isOverflow(error)) return share("ack");
      const decide = (): void => share("nak", branch.closed && this.#goesOn() ? LEFT : error);
      if (!this.#goesOn()) decide();
      else if (this.#undecided.push(decide) === 1) resumeNextTurn(this.#decideAll);
    };
  }

  #goesOn(): boolean {
    return !this.stopped && !this.closing;
  }
}
