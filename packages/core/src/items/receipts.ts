import type { Outcome, Receipt } from "@gopipes/channel/internal";
import type { Delivery, DropReason } from "../pipeline.js";
import { dispatch } from "../runtime/scheduler.js";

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

/** The error in the nak of an `overflow`, which a branch turns into an ack. One for all, as a stack trace is slow. */
export const OVERFLOWED = Object.assign(new Error("a full queue dropped it"), { code: "GOPIPES_OVERFLOW" });

/** By its code, as it may come from another copy of this package. */
export function isOverflow(error: unknown): boolean {
  return (error as { readonly code?: unknown } | null | undefined)?.code === OVERFLOWED.code;
}

// These two go with a share's outcome in place of an error, and no further than `splitReceipt`.

/** With the nak of a share: its branch has left, so the nak counts only if no other branch keeps the item. */
export const LEFT: unique symbol = Symbol("left");
/** With the ack of a share: its branch has kept the item. */
export const KEPT: unique symbol = Symbol("kept");

/** Of several outcomes for one item, the gravest counts. */
function gravityOf(outcome: Outcome, error: unknown): number {
  if (outcome === "ack") return error === KEPT ? 2 : 0;
  if (outcome === "reject") return 3;
  return error === LEFT ? 1 : isOverflow(error) ? 4 : 5;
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
    if (--open === 0) dispatch(() => whole(gravest, cause === KEPT || cause === LEFT ? undefined : cause));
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
