import { checkChoice, type Receipt } from "@gopipes/channel/internal";
import type { DropReason } from "../pipeline.js";
import { OUTCOME_OF_DROP, splitReceipt } from "./receipts.js";
import type { Stage } from "../runtime/stage.js";

/**
 * An item in a pipe's hands. The pipe holds it until it calls `emit`, `finish` or `drop`, once, now
 * or later. It must then let go of this object, which may be used again for another item. After an
 * abort, the item has been dropped, and these calls do nothing.
 */
export interface Item<out In, in Out> {
  readonly value: In;
  /** Whether something waits to hear what becomes of the item. */
  readonly hasReceipt: boolean;
  /** Finishes the item by sending `value` in its place. */
  emit(value: Out): void;
  /** Sends one of several values that come of the item. `finish` follows the last. */
  emitPart(value: Out): void;
  /** Finishes the item with nothing more to send. In a sink, this acks it. */
  finish(): void;
  drop(reason: DropReason, error?: unknown): void;
  /** Drops the item as a `duplicate`, whose source will hear what becomes of `original`. */
  dropAsDuplicateOf(original: Pick<Item<unknown, never>, "onSettled">): void;
  /** Calls `listener`, once, with what becomes of the item here or further down the chain. */
  onSettled(listener: Receipt): void;
}

/** `sealed`: the pipe has finished with it, but the outlet still has values that came of it. */
export type ItemState = "open" | "sealed" | "gone";

const DROP_REASONS = Object.keys(OUTCOME_OF_DROP) as DropReason[];

export class HeldItem<In, Out> implements Item<In, Out> {
  value = undefined as In;
  receipt: Receipt | undefined;
  state: ItemState = "gone";
  /** How many values in the outlet came of this item. */
  unsent = 0;
  /** The ledger's list of items that have outlived the call in which they came. */
  listed = false;
  older: HeldItem<In, Out> | undefined;
  newer: HeldItem<In, Out> | undefined;
  /** Makes shares of the receipt, once it has been split among parts. */
  share: (() => Receipt) | undefined;
  readonly #stage: Stage<In, Out>;

  constructor(stage: Stage<In, Out>) {
    this.#stage = stage;
  }

  get hasReceipt(): boolean {
    return this.receipt !== undefined;
  }

  emit(value: Out): void {
    const { outlet, ledger, running } = this.#stage;
    if (running && this.state === "open" && outlet.wanted) {
      const receipt = this.takeReceipt();
      ledger.finish(this);
      outlet.hand(value, receipt);
    } else this.#emitLater(value);
  }

  #emitLater(value: Out): void {
    this.#whileOpen(() => {
      this.state = "sealed";
      this.#stage.outlet.send(value, this.takeReceipt(), [this]);
    });
  }

  emitPart(value: Out): void {
    this.#whileOpen(() => this.#stage.outlet.send(value, this.shareReceipt(), [this]));
  }

  /** A receipt for one part of the item. */
  shareReceipt(): Receipt | undefined {
    if (this.receipt && !this.share) {
      this.share = splitReceipt(this.receipt);
      this.receipt = this.share();
    }
    return this.share?.();
  }

  finish(): void {
    if (this.#stage.running && this.state === "open" && this.unsent === 0) this.#stage.ledger.finish(this);
    else this.#finishLater();
  }

  #finishLater(): void {
    this.#whileOpen(() => {
      if (this.unsent > 0) this.state = "sealed";
      else this.#stage.ledger.finish(this);
    });
  }

  drop(reason: DropReason, error?: unknown): void {
    checkChoice("A drop's reason", reason, DROP_REASONS);
    this.#whileOpen(() => this.#stage.ledger.drop(this, reason, error));
  }

  dropAsDuplicateOf(original: Pick<Item<unknown, never>, "onSettled">): void {
    this.#whileOpen(() => {
      const receipt = this.takeReceipt();
      if (receipt) original.onSettled(receipt);
      this.#stage.ledger.drop(this, "duplicate", undefined);
    });
  }

  onSettled(listener: Receipt): void {
    const receipt = this.#stage.acks.issue(listener, this.receipt);
    // Only an abort can have taken the item from under a pipe that still holds it.
    if (this.state === "gone") receipt("nak");
    else this.receipt = receipt;
  }

  takeReceipt(): Receipt | undefined {
    const receipt = this.receipt;
    this.receipt = undefined;
    return receipt;
  }

  /** Whether the pipe may still act on the item. Throws if it has already finished with it. */
  isOpen(): boolean {
    if (this.#stage.status.stop) return false;
    if (this.state === "open") return true;
    throw new Error(
      `${this.#stage.name} used an item after it had emitted, finished or dropped it; for several values, use emitPart`,
    );
  }

  #whileOpen(change: () => void): void {
    if (!this.#stage.running) this.#stage.post(() => this.#whileOpen(change));
    else if (this.isOpen()) change();
  }
}
