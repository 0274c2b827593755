import { causeOf, printable, type Receipt, warn } from "@gopipes/channel/internal";
import { readsBorrowed } from "../graph/walk.js";
import { STOPS } from "../shutdown/stops.js";
import { HeldItem } from "./item.js";
import type { DropReason, PipeOptions, UnintendedDrop } from "../pipeline.js";
import { OUTCOME_OF_DROP } from "./receipts.js";
import type { Stage } from "../runtime/stage.js";

const USUAL_CAUSE: Readonly<Record<UnintendedDrop, string>> = {
  error: "its callback threw",
  overflow: "its queue was full",
  "too-large": "it was too large",
  expired: "it was not acknowledged in time",
  aborted: "the chain was stopped",
};

/** A stage's accounts. An item that has to be held enters through `open` or `openApart`, and leaves through `finish` or `drop`. */
export class Ledger<In, Out> {
  received = 0;
  processed = 0;
  dropped = 0;
  readonly droppedBy: Partial<Record<DropReason, number>> = {};
  readonly #stage: Stage<In, Out>;
  readonly #onDrop: PipeOptions<In>["onDrop"];
  readonly #failOnError: boolean;
  /** Serves item after item, for as long as each leaves within the call in which it came. */
  #spare: HeldItem<In, Out>;
  #oldest: HeldItem<In, Out> | undefined;
  #newest: HeldItem<In, Out> | undefined;

  constructor(stage: Stage<In, Out>, { onDrop, onError }: PipeOptions<In>) {
    this.#stage = stage;
    this.#onDrop = onDrop;
    this.#failOnError = onError === "fail";
    this.#spare = new HeldItem(stage);
  }

  get held(): number {
    return this.received - this.processed - this.dropped;
  }

  /** Enters an item, for the running stage. `retainPooled` must follow before the stage stops running. */
  open(value: In, receipt: Receipt | undefined): HeldItem<In, Out> {
    this.retainPooled();
    return this.#enter(this.#spare, value, receipt);
  }

  /** Enters an item at a moment when the pipe may still be using the spare. */
  openApart(value: In, receipt: Receipt | undefined): HeldItem<In, Out> {
    const item = this.#enter(new HeldItem(this.#stage), value, receipt);
    this.#list(item);
    return item;
  }

  retainPooled(): void {
    if (this.#spare.state === "gone" && this.#spare.unsent === 0) return;
    if (this.#spare.state !== "gone") this.#list(this.#spare);
    this.#spare = new HeldItem(this.#stage);
  }

  finish(item: HeldItem<In, Out>): void {
    this.processed++;
    this.#strike(item)?.("ack");
  }

  drop(item: HeldItem<In, Out>, reason: DropReason, error: unknown): void {
    const { value } = item;
    const count = (this.droppedBy[reason] = (this.droppedBy[reason] ?? 0) + 1);
    this.dropped++;
    this.#strike(item)?.(OUTCOME_OF_DROP[reason], error);

    const { lifecycle } = this.#stage;
    const fails = reason === "error" && this.#failOnError;
    if (fails) lifecycle.fail(error);
    if (this.#onDrop) {
      try {
        this.#onDrop(value, reason, error);
      } catch (thrown) {
        lifecycle.fail(thrown);
      }
    } else if (count === 1 && !fails) this.#warn(reason, error);
  }

  /** Counts an item in the lane as `filtered`, unless there is an `onDrop` to tell. */
  filterQuietly(): boolean {
    if (this.#onDrop !== undefined) return false;
    this.droppedBy.filtered = (this.droppedBy.filtered ?? 0) + 1;
    this.received++;
    this.dropped++;
    return true;
  }

  /** Drops all that is held, oldest first. */
  dropAll(cause: unknown): void {
    this.retainPooled();
    while (this.#oldest) this.drop(this.#oldest, "aborted", cause);
  }

  #enter(item: HeldItem<In, Out>, value: In, receipt: Receipt | undefined): HeldItem<In, Out> {
    this.received++;
    item.value = value;
    item.receipt = receipt;
    item.state = "open";
    return item;
  }

  #strike(item: HeldItem<In, Out>): Receipt | undefined {
    item.state = "gone";
    item.share = undefined;
    if (item.listed) this.#unlist(item);
    // The spare lives as long as the pipe, and must not keep a value alive.
    else item.value = undefined as In;
    return item.takeReceipt();
  }

  #list(item: HeldItem<In, Out>): void {
    item.listed = true;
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

  #warn(reason: DropReason, error: unknown): void {
    if (OUTCOME_OF_DROP[reason] === "ack") return;
    let cause = error === undefined ? USUAL_CAUSE[reason as UnintendedDrop] : causeOf(error);
    const { stop, cut } = this.#stage.status;
    if (reason === "aborted" && (stop ? stop.explained || !STOPS[stop.kind].warns : cut)) {
      // An early end gives up its own sources, but a borrowed channel's other readers will miss the item.
      if (stop?.kind !== "early end" || !readsBorrowed(this.#stage)) return;
      cause = "it had read ahead from a borrowed channel when a later stage ended early";
    }
    warn(
      `${printable(this.#stage.name)} dropped an item (${reason}): ${cause}. ` +
        "Further such drops are counted in stats(); pass onDrop to see each one.",
      "GOPIPES_DROP",
    );
  }
}
