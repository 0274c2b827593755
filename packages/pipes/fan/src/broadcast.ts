import type { ReceiveChannel } from "@gopipes/channel";
import type { Item, Pipeline, PipeOptions, WaitingOn } from "@gopipes/core";
import { FanOutPipe, type Tap } from "@gopipes/core/author";
import { Branch, type BranchOptions } from "./branch.js";

/**
 * Gives every item to each of its branches. While it has none, it holds an item and waits.
 *
 * @example
 * const copies = BroadcastPipe.newWithPipeline(events);
 * const archive = copies.branch();
 * const preview = copies.branch({ size: 100, overflow: "drop-oldest" });
 */
export class BroadcastPipe<T> extends FanOutPipe<T> {
  static new<T>(options?: PipeOptions<T>): BroadcastPipe<T> {
    return new BroadcastPipe(options).open();
  }

  static newWithChannel<T>(channel: ReceiveChannel<T>, options?: PipeOptions<NoInfer<T>>): BroadcastPipe<T> {
    return new BroadcastPipe<T>(options).borrow(channel);
  }

  static newWithPipeline<T>(prev: Pipeline<T>, options?: PipeOptions<NoInfer<T>>): BroadcastPipe<T> {
    return new BroadcastPipe<T>(options).follow(prev);
  }

  #taps: Tap<T>[] = [];
  #item: Item<T, never> | undefined;
  /** The branches that have yet to take the item; `undefined` until it has been offered to any. */
  #owed: Tap<T>[] | undefined;

  /** Adds a branch. It gets the items from now on, so make all branches before the next `await`. */
  branch(options?: BranchOptions<T>): Branch<T> {
    return this.tap((tap) => {
      const branch = Branch.after(tap.pipeline, this.clock, options);
      this.#taps.push(tap);
      return branch;
    });
  }

  protected onItem(item: Item<T, never>): void {
    this.#item = item;
    this.step();
  }

  protected override step(): boolean {
    const item = this.#item;
    if (!item) return false;
    if (this.#taps.some(isClosed)) this.#taps = this.#taps.filter((tap) => !tap.closed);
    if (this.#taps.length === 0) return false;

    this.#owed = (this.#owed ?? this.#taps).filter((tap) => {
      if (!tap.wanted) return !tap.closed;
      tap.give(item);
      return false;
    });
    if (this.#owed.length > 0) return false;
    this.#item = this.#owed = undefined;
    item.finish();
    return true;
  }

  protected override isStuck(): boolean {
    return this.#taps.length === 0;
  }

  protected override waitingOn(): WaitingOn | undefined {
    return this.#item && "output";
  }
}

function isClosed(tap: { readonly closed: boolean }): boolean {
  return tap.closed;
}
