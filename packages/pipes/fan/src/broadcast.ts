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

  readonly #taps = new Set<Tap<T>>();
  /** The branches that have yet to take the item. */
  readonly #owed = new Set<Tap<T>>();
  #offer: Offer<T> | undefined;

  /** Adds a branch. It gets the items from now on, so make all branches before the next `await`. */
  branch(options?: BranchOptions<T>): Branch<T> {
    const connect = (tap: Tap<T>): Branch<T> => {
      const branch = Branch.after(tap.pipeline, this.clock, options);
      this.#taps.add(tap);
      return branch;
    };
    return this.tap(connect, (tap) => this.#serve(tap));
  }

  protected onItem(item: Item<T, never>): void {
    this.#offer = new Offer(item);
    this.step();
  }

  protected override step(): boolean {
    const offer = this.#offer;
    if (!offer) return false;
    if (offer.takers === 0) {
      offer.takers = this.#taps.size;
      // A copy, as a branch's reader may add another.
      for (const tap of Array.from(this.#taps)) {
        if (tap.wanted) tap.give(offer.item, offer.othersHaveIt);
        else this.#owed.add(tap);
      }
    }
    if (offer.takers === 0 || this.#owed.size > 0) return false;
    this.#offer = undefined;
    offer.item.finish();
    return true;
  }

  protected override isStuck(): boolean {
    return this.#taps.size === 0;
  }

  protected override waitingOn(): WaitingOn | undefined {
    return this.#offer && "output";
  }

  #serve(tap: Tap<T>): void {
    const { closed } = tap;
    if (closed) this.#taps.delete(tap);
    if (!this.#offer || !(closed || tap.wanted) || !this.#owed.delete(tap)) return;
    if (closed) this.#offer.takers--;
    else tap.give(this.#offer.item, this.#offer.othersHaveIt);
  }
}

class Offer<T> {
  /** The branches that have the item or are owed it, less those that have left without settling it. */
  takers = 0;
  readonly othersHaveIt = (): boolean => --this.takers > 0;

  constructor(readonly item: Item<T, never>) {}
}
