import type { Receipt } from "@gopipes/channel/internal";
import type { DropReason } from "../pipeline.js";
import type { Drops } from "./drops.js";
import { HeldItem, type Holder } from "./item.js";

/**
 * A stage's accounts. An item enters through `open` or `openApart`, and leaves through `finish` or `drop`.
 * `tally` counts a source's values that are never held.
 */
export class Ledger<In, Out> {
  readonly #holder: Holder<Out>;
  readonly #drops: Pick<Drops<In>, "report">;
  readonly #droppedBy: Partial<Record<DropReason, number>> = {};
  #received = 0;
  #processed = 0;
  #dropped = 0;
  #held = 0;
  /** Serves item after item, for as long as each leaves within the call in which it came. */
  #pooled: HeldItem<In, Out>;
  /** The ends of the list of all other items that are held. */
  #oldest: HeldItem<In, Out> | undefined;
  #newest: HeldItem<In, Out> | undefined;

  constructor(holder: Holder<Out>, drops: Pick<Drops<In>, "report">) {
    this.#holder = holder;
    this.#drops = drops;
    this.#pooled = new HeldItem(holder, this);
  }

  get received(): number {
    return this.#received;
  }

  get processed(): number {
    return this.#processed;
  }

  get dropped(): number {
    return this.#dropped;
  }

  get droppedBy(): Readonly<Partial<Record<DropReason, number>>> {
    return this.#droppedBy;
  }

  get held(): number {
    return this.#held;
  }

  /** Enters an item, for the running stage. `retainPooled` must follow before the stage stops running. */
  open(value: In, receipt: Receipt | undefined): HeldItem<In, Out> {
    this.retainPooled();
    this.#received++;
    this.#held++;
    return this.#pooled.enter(value, receipt);
  }

  /** Enters an item at a moment when the pipe may still be using the pooled one. */
  openApart(value: In, receipt: Receipt | undefined): HeldItem<In, Out> {
    const item = new HeldItem(this.#holder, this).enter(value, receipt);
    this.#received++;
    this.#held++;
    this.#list(item);
    return item;
  }

  /** If the pipe has kept the pooled item, that joins the list, and a new object takes its place. */
  retainPooled(): void {
    const item = this.#pooled;
    if (item.isFree) return;
    if (!item.isGone) this.#list(item);
    this.#pooled = new HeldItem(this.#holder, this);
  }

  finish(item: HeldItem<In, Out>): void {
    this.#processed++;
    this.#strike(item)?.("ack");
  }

  drop(item: HeldItem<In, Out>, reason: DropReason, error: unknown): void {
    const { value } = item;
    this.#countDrops(reason, 1);
    this.#drops.report(value, reason, error, this.#strike(item));
  }

  /** Drops all that is held, oldest first. */
  dropAll(cause: unknown): void {
    this.retainPooled();
    while (this.#oldest) this.drop(this.#oldest, "aborted", cause);
  }

  /** Counts a source's values that were finished with, or filtered, without ever being held. */
  tally(processed: number, filtered: number): void {
    this.#received += processed + filtered;
    this.#processed += processed;
    if (filtered > 0) this.#countDrops("filtered", filtered);
  }

  #countDrops(reason: DropReason, count: number): void {
    this.#dropped += count;
    this.#droppedBy[reason] = (this.#droppedBy[reason] ?? 0) + count;
  }

  #strike(item: HeldItem<In, Out>): Receipt | undefined {
    const pooled = item === this.#pooled;
    this.#held--;
    if (!pooled) this.#unlist(item);
    return item.leave(pooled);
  }

  #list(item: HeldItem<In, Out>): void {
    item.older = this.#newest;
    if (this.#newest) this.#newest.newer = item;
    else this.#oldest = item;
    this.#newest = item;
  }

  #unlist(item: HeldItem<In, Out>): void {
    const { older, newer } = item;
    if (older) older.newer = newer;
    else this.#oldest = newer;
    if (newer) newer.older = older;
    else this.#newest = older;
    item.older = item.newer = undefined;
  }
}
