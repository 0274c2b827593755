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
  protected static readonly pipeName = "BroadcastPipe";
  protected static readonly pipeOptions = {};

  static new<T>(options?: PipeOptions<T>): BroadcastPipe<T> {
    return new BroadcastPipe(options).open();
  }

  static newWithChannel<T>(channel: ReceiveChannel<T>, options?: PipeOptions<NoInfer<T>>): BroadcastPipe<T> {
    return new BroadcastPipe<T>(options).borrow(channel);
  }

  static newWithPipeline<T>(prev: Pipeline<T>, options?: PipeOptions<NoInfer<T>>): BroadcastPipe<T> {
    return new BroadcastPipe<T>(options).follow(prev);
  }

  readonly #taps = new Set<Tap<T>>();
  /** The branches that have yet to take the item. */
  readonly #owed = new Set<Tap<T>>();
  #item: Item<T, never> | undefined;
  /** Whether any branch has taken it. If all that were owed it leave first, it goes to those that came since. */
  #given = false;

  /** Adds a branch. It gets the items from now on, so make all branches before the next `await`. */
  branch(options?: BranchOptions<T>): Branch<T> {
    const connect = (tap: Tap<T>): Branch<T> => {
      const branch = Branch.after(tap.pipeline, this.clock, options);
      this.#taps.add(tap);
      return branch;
    };
    return this.tap(connect, (tap) => this.#onChange(tap), options ?? {});
  }

  protected onItem(item: Item<T, never>): void {
    this.#item = item;
    this.step();
  }

  protected override step(): boolean {
    const item = this.#item;
    if (!item) return false;
    // A copy of the branches, as a reader may add another.
    if (!this.#given && this.#owed.size === 0)
      for (const tap of Array.from(this.#taps)) this.#offer(item, tap);
    if (!this.#given || this.#owed.size > 0) return false;
    this.#item = undefined;
    this.#given = false;
    item.finish();
    return true;
  }

  protected override isStuck(): boolean {
    return this.#taps.size === 0;
  }

  protected override waitingOn(): WaitingOn | undefined {
    return this.#item && "output";
  }

  #offer(item: Item<T, never>, tap: Tap<T>): void {
    if (!tap.wanted) return void this.#owed.add(tap);
    this.#given = true;
    tap.give(item);
  }

  #onChange(tap: Tap<T>): void {
    const wasOwed = this.#owed.delete(tap);
    if (tap.closed) this.#taps.delete(tap);
    else if (wasOwed && this.#item) this.#offer(this.#item, tap);
  }
}
