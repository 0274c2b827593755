import { findStage } from "../graph/find.js";
import type { HeldItem, Item } from "./item.js";
import { joinReceipts } from "./receipts.js";

/** As `emitPart`, for one value that comes of several items. `pipe` holds them on, and calls this from a hook. */
export function emitPartFor<In, Out>(pipe: object, items: readonly Item<In, Out>[], value: Out): void {
  const members = [...items] as HeldItem<In, Out>[];
  if (!members.every((item) => item.mayAct())) return;
  const shares = members.flatMap((item) => item.shareReceipt() ?? []);
  findStage(pipe)?.outlet.send(value, joinReceipts(shares), members);
}
