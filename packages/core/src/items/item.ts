import { checkChoice, type Receipt } from "@gopipes/channel/internal";
import type { DropReason } from "../pipeline.js";
import type { Origin, Outlet } from "../runtime/outlet.js";
import type { Tasks } from "../runtime/runner.js";
import type { PendingAcks } from "../shutdown/pending-acks.js";
import type { ReadonlyStatus } from "../shutdown/status.js";
import { OUTCOME_OF_DROP, splitReceipt } from "./receipts.js";

/**
 * An item that a pipe holds. The pipe holds it until it calls `emit`, `finish` or `drop`, once, now or later.
 * Do not use this object afterwards, as it may be reused for another item. After an abort, the item has been
 * dropped, and these calls do nothing.
 */
export interface Item<out In, in Out> {
  readonly value: In;
  /** Whether the item's source waits for its ack, nak or reject. */
  readonly hasReceipt: boolean;
  /** Finishes the item by sending `value` in its place. */
  emit(value: Out): void;
  /** Sends one of several values that come of the item. `finish` follows the last. */
  emitPart(value: Out): void;
  /** Finishes the item with nothing more to send. In a sink, this acks it. */
  finish(): void;
  drop(reason: DropReason, error?: unknown): void;
  /** Drops the item as a `duplicate`, which gets the same outcome as `original`. */
  dropAsDuplicateOf(original: Pick<Item<unknown, never>, "onSettled">): void;
  /** Calls `listener`, once, with what becomes of the item here or further down the chain. */
  onSettled(listener: Receipt): void;
}

/** What an item uses of the stage that holds it. */
export interface Holder<Out> {
  readonly name: string;
  readonly status: Pick<ReadonlyStatus, "stop">;
  readonly tasks: Tasks;
  readonly acks: Pick<PendingAcks, "issue">;
  readonly outlet: Pick<Outlet<Out>, "wanted" | "hand" | "send">;
}

/** Where an item is struck off. */
interface Accounts<In, Out> {
  finish(item: HeldItem<In, Out>): void;
  drop(item: HeldItem<In, Out>, reason: DropReason, error: unknown): void;
}

const DROP_REASONS = Object.keys(OUTCOME_OF_DROP) as DropReason[];

export class HeldItem<In, Out> implements Item<In, Out>, Origin {
  value = undefined as In;
  /** Its place in the ledger's list, which alone writes these. */
  older: HeldItem<In, Out> | undefined;
  newer: HeldItem<In, Out> | undefined;
  readonly #holder: Holder<Out>;
  readonly #ledger: Accounts<In, Out>;
  /** `sealed`: the pipe has finished with it, but the outlet still has values that came of it. */
  #state: "open" | "sealed" | "gone" = "gone";
  #receipt: Receipt | undefined;
  /** Makes shares of the receipt, once it has been split among parts. */
  #share: (() => Receipt) | undefined;
  /** How many values in the outlet came of this item. */
  #unsent = 0;

  constructor(holder: Holder<Out>, ledger: Accounts<In, Out>) {
    this.#holder = holder;
    this.#ledger = ledger;
  }

  get hasReceipt(): boolean {
    return this.#receipt !== undefined;
  }

  /** Whether the pipe has yet to emit, finish or drop it. */
  get isOpen(): boolean {
    return this.#state === "open";
  }

  /** Whether the ledger has struck it off. */
  get isGone(): boolean {
    return this.#state === "gone";
  }

  /** Whether this object can stand for another item. */
  get isFree(): boolean {
    return this.#state === "gone" && this.#unsent === 0;
  }

  emit(value: Out): void {
    const { outlet, tasks } = this.#holder;
    if (tasks.running && this.#state === "open" && outlet.wanted) {
      const receipt = this.#takeReceipt();
      this.#ledger.finish(this);
      outlet.hand(value, receipt);
    } else if (!tasks.running) this.#later((item, later) => item.emit(later), value);
    else if (this.mayAct()) outlet.send(value, this.seal(), [this]);
  }

  emitPart(value: Out): void {
    if (!this.#holder.tasks.running) this.#later((item, part) => item.emitPart(part), value);
    else if (this.mayAct()) this.#holder.outlet.send(value, this.shareReceipt(), [this]);
  }

  finish(): void {
    if (!this.#holder.tasks.running) return this.#later((item) => item.finish(), undefined);
    if (this.#state === "open" && this.#unsent === 0) this.#ledger.finish(this);
    else if (this.mayAct()) this.#state = "sealed";
  }

  drop(reason: DropReason, error?: unknown): void {
    checkChoice("A drop's reason", reason, DROP_REASONS);
    if (!this.#holder.tasks.running)
      this.#later((item, [why, cause]) => item.drop(why, cause), [reason, error] as const);
    else if (this.mayAct()) this.#ledger.drop(this, reason, error);
  }

  dropAsDuplicateOf(original: Pick<Item<unknown, never>, "onSettled">): void {
    if (!this.#holder.tasks.running)
      return this.#later((item, first) => item.dropAsDuplicateOf(first), original);
    if (!this.mayAct()) return;
    // The source waits both for the original and for `onDrop`.
    const share = this.shareReceipt();
    if (share) original.onSettled(share);
    this.#ledger.drop(this, "duplicate", undefined);
  }

  onSettled(listener: Receipt): void {
    const receipt = this.#holder.acks.issue(listener, this.#receipt);
    // Only an abort can have taken the item from under a pipe that still holds it.
    if (this.#state === "gone") receipt("nak");
    else this.#receipt = receipt;
  }

  // The rest is for core.

  enter(value: In, receipt: Receipt | undefined): this {
    this.value = value;
    this.#receipt = receipt;
    this.#state = "open";
    return this;
  }

  /** Gives up the receipt, for the value that is about to be queued in the item's place. */
  seal(): Receipt | undefined {
    this.#state = "sealed";
    return this.#takeReceipt();
  }

  /** Gives up the receipt, and the value too if the object is to be used again. */
  leave(pooled: boolean): Receipt | undefined {
    this.#state = "gone";
    this.#share = undefined;
    if (pooled) this.value = undefined as In;
    return this.#takeReceipt();
  }

  /** A receipt for one part of the item. */
  shareReceipt(): Receipt | undefined {
    if (this.#receipt && !this.#share) {
      this.#share = splitReceipt(this.#receipt);
      this.#receipt = this.#share();
    }
    return this.#share?.();
  }

  valueQueued(): void {
    this.#unsent++;
  }

  valueLeft(): void {
    if (--this.#unsent === 0 && this.#state === "sealed") this.#ledger.finish(this);
  }

  /** Whether the pipe may still act on the item. Throws if it has already finished with it. */
  mayAct(): boolean {
    if (this.#holder.status.stop) return false;
    if (this.#state === "open") return true;
    throw new Error(
      `${this.#holder.name} used an item after it had emitted, finished or dropped it; for several values, use emitPart`,
    );
  }

  #takeReceipt(): Receipt | undefined {
    const receipt = this.#receipt;
    this.#receipt = undefined;
    return receipt;
  }

  /** For a call from outside the pipe's hooks. `call` captures nothing, so that a call from inside allocates nothing. */
  #later<A>(call: (item: this, argument: A) => void, argument: A): void {
    this.#holder.tasks.post(() => call(this, argument));
  }
}
