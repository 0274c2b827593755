import type { Outcome, Receipt } from "@gopipes/channel/internal";
import { dispatch } from "../runtime/scheduler.js";
import type { Delivery, DropReason } from "../pipeline.js";

/** What a drop tells the item's source. The drops that ack are the intended ones. */
export const OUTCOME_OF_DROP: Readonly<Record<DropReason, Outcome>> = {
  filtered: "ack",
  duplicate: "ack",
  deleted: "ack",
  skipped: "ack",
  limited: "ack",
  error: "reject",
  "too-large": "reject",
  overflow: "nak",
  expired: "nak",
  aborted: "nak",
};

/** What comes with the nak of an `overflow`, in place of an error, so that a branch can answer for it. */
export const OVERFLOWED: unique symbol = Symbol.for("gopipes.overflowed");

const GRAVITY: Readonly<Record<Outcome, number>> = { ack: 0, reject: 1, nak: 3 };

/** An overflow may yet become an ack, so it must not hide a nak for any other cause. */
function gravityOf(outcome: Outcome, error: unknown): number {
  return outcome === "nak" && error === OVERFLOWED ? 2 : GRAVITY[outcome];
}

/**
 * Splits one receipt among the parts of an item: each call of the result makes a share. When all
 * shares are settled, `whole` gets the gravest of their outcomes. So keep one share back until the
 * last part has been made.
 */
export function splitReceipt(whole: Receipt): () => Receipt {
  let open = 0;
  let gravest: Outcome = "ack";
  let cause: unknown;
  const share: Receipt = (outcome, error) => {
    if (gravityOf(outcome, error) > gravityOf(gravest, cause)) [gravest, cause] = [outcome, error];
    if (--open === 0) dispatch(() => whole(gravest, cause));
  };
  return () => {
    open++;
    return share;
  };
}

/** One receipt for a value that was made of several items. */
export function joinReceipts(receipts: readonly Receipt[]): Receipt | undefined {
  if (receipts.length <= 1) return receipts[0];
  return (outcome, error) =>
    dispatch(() => {
      for (const receipt of receipts) receipt(outcome, error);
    });
}

export function deliveryOf<T>(value: T, receipt: Receipt | undefined): Delivery<T> {
  const settle = (outcome: Outcome, error?: unknown): void => {
    const unsettled = receipt;
    receipt = undefined;
    unsettled?.(outcome, error);
  };
  return {
    value,
    ack: () => settle("ack"),
    nak: () => settle("nak"),
    reject: (error) => settle("reject", error),
  };
}
