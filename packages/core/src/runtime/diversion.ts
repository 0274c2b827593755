// How a stage goes on with an item that its fused path cannot finish.
import type { Receipt } from "@gopipes/channel/internal";
import type { HeldItem, Item } from "../items/item.js";
import { type Fusable, FusedPath } from "./fused-path.js";
import type { Stage } from "./stage.js";

/** What a pipe that is only a function gives its stage. */
export interface PlainFunction<In, Out> extends Pick<Fusable<In, Out>, "fn" | "context" | "isSink"> {
  /** Take what the function has returned, or thrown, for an item that left the fused path. */
  accept(item: Item<In, Out>, result: unknown): void;
  acceptError(item: Item<In, Out>, error: unknown): void;
}

interface Host<In, Out> extends Pick<Stage<In, Out>, "runner" | "intake" | "ledger" | "outlet" | "drops"> {
  readonly hasRoom: () => boolean;
  readonly blame: (item: HeldItem<In, Out>, error: unknown) => void;
}

export function fusedPathOf<In, Out>(plain: PlainFunction<In, Out>, host: Host<In, Out>): FusedPath<In, Out> {
  const { runner, intake, ledger, outlet, drops, hasRoom, blame } = host;

  const inStage = (method: "accept" | "acceptError"): Fusable<In, Out>["returned"] => {
    const takeOver = (value: In, receipt: Receipt | undefined, result: unknown): void => {
      intake.stopWaiting();
      const item = ledger.open(value, receipt);
      try {
        plain[method](item, result);
      } catch (error) {
        blame(item, error);
      }
      runner.drain(false);
    };
    return (value, receipt, result) => runner.run(takeOver, value, receipt, result);
  };
  const accept = inStage("accept");

  const path: FusedPath<In, Out> = new FusedPath({
    fn: plain.fn,
    context: plain.context,
    isSink: plain.isSink,
    filtersQuietly: !drops.hasListener,
    outlet,
    threw: inStage("acceptError"),
    returned(value, receipt, result) {
      if (!(result instanceof Promise) || runner.woken) return accept(value, receipt, result);
      // A promise needs only to be entered and listened to, so the stage does not have to run.
      plain.accept(ledger.openApart(value, receipt), result);
      if (hasRoom()) path.open(true);
      else intake.stopWaiting();
    },
  });
  return path;
}
