import type { ReceiveChannel } from "@gopipes/channel";
import { type Item, type Key, type Pipeline, type PipeOptions, SKIP, type WaitingOn } from "@gopipes/core";
import { checkFunction, FanOutPipe, shown, type Tap } from "@gopipes/core/author";
import { Branch, type BranchOptions } from "./branch.js";

/** How long items with receipts may keep coming for a branch that has ended. It leaves time to add a new one. */
const LONGEST_RESENDING = 1000;

/** Names an item's branch. `SKIP` filters the item. */
export type Route<T, K> = (item: T) => K | typeof SKIP;

/**
 * Gives each item to the one branch that a function names. If there is no such branch, that is an `error`.
 *
 * @example
 * const router = RoutePipe.newWithPipeline(events, (event) => (event.severity === "err" ? "alerts" : "rest"));
 * const alerts = router.branch("alerts");
 * const rest = router.branch("rest");
 */
export class RoutePipe<T, K extends Key> extends FanOutPipe<T> {
  protected static readonly pipeName = "RoutePipe";
  protected static readonly pipeOptions = {};

  static new<T, K extends Key = Key>(route: Route<T, K>, options?: PipeOptions<T>): RoutePipe<T, K> {
    return new RoutePipe(route, options).open();
  }

  static newWithChannel<T, K extends Key = Key>(
    channel: ReceiveChannel<T>,
    route: Route<T, K>,
    options?: PipeOptions<NoInfer<T>>,
  ): RoutePipe<T, K> {
    return new RoutePipe(route, options).borrow(channel);
  }

  static newWithPipeline<T, K extends Key = Key>(
    prev: Pipeline<T>,
    route: Route<T, K>,
    options?: PipeOptions<NoInfer<T>>,
  ): RoutePipe<T, K> {
    return new RoutePipe(route, options).follow(prev);
  }

  readonly #route: Route<T, K>;
  readonly #taps = new Map<K, Tap<T>>();
  /** The keys whose branches have ended, each with the time of the first nak since. */
  readonly #ended = new Map<K, number | undefined>();
  #waiting: { readonly item: Item<T, never>; readonly key: K } | undefined;

  private constructor(route: Route<T, K>, options?: PipeOptions<T>) {
    super(options);
    this.#route = checkFunction("RoutePipe route", route);
  }

  /** Adds the branch for `key`. Make all branches before the next `await`. */
  branch(key: K, options?: BranchOptions<T>): Branch<T> {
    if (this.#taps.get(key)?.closed === false)
      throw new Error(`RoutePipe already has a branch for ${shown(key)}`);
    const connect = (tap: Tap<T>): Branch<T> => {
      const branch = Branch.after(tap.pipeline, this.clock, options);
      this.#taps.set(key, tap);
      this.#ended.delete(key);
      return branch;
    };
    return this.tap(connect, () => this.#openTap(key), options ?? {});
  }

  protected onItem(item: Item<T, never>): void {
    const key = this.#route(item.value);
    if (key === SKIP) return item.drop("filtered");
    this.#waiting = { item, key };
    this.step();
  }

  protected override step(): boolean {
    if (!this.#waiting) return false;
    const { item, key } = this.#waiting;
    const tap = this.#openTap(key);
    if (tap && !tap.wanted) return false;

    this.#waiting = undefined;
    if (tap) {
      tap.give(item);
      item.finish();
    } else if (this.#ended.has(key)) this.#turnAway(item, key);
    else item.drop("error", new Error(`there is no branch for ${shown(key)}`));
    return true;
  }

  protected override waitingOn(): WaitingOn | undefined {
    return this.#waiting && "output";
  }

  /** Forgets all but the key of a branch that has ended. */
  #openTap(key: K): Tap<T> | undefined {
    const tap = this.#taps.get(key);
    if (!tap?.closed) return tap;
    this.#taps.delete(key);
    this.#ended.set(key, undefined);
    return undefined;
  }

  /** A source that keeps its items would send these for ever, and starve the other branches. */
  #turnAway(item: Item<T, never>, key: K): void {
    if (item.hasReceipt) {
      const now = this.clock.now();
      const since = this.#ended.get(key) ?? now;
      this.#ended.set(key, since);
      if (now - since >= LONGEST_RESENDING) {
        const advice = "add a new branch for that key, or have the route give SKIP for its items";
        return this.fail(
          new Error(
            `the branch for ${shown(key)} has ended, and the source still has items for it; ${advice}`,
          ),
        );
      }
    }
    item.drop("aborted", new Error(`the branch for ${shown(key)} has been aborted`));
  }
}
