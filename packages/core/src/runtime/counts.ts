// A stage's `stats()`, put together from the parts that count.
import type { Retries } from "../calls/retries.js";
import type { Stats, WaitingOn } from "../pipeline.js";
import type { ReadonlyStatus } from "../shutdown/status.js";
import type { Stage } from "./stage.js";

type Counting<In, Out> = Pick<
  Stage<In, Out>,
  "name" | "pipe" | "status" | "intake" | "ledger" | "drops" | "outlet" | "held" | "fusedCounts"
>;

export function countsOf<In, Out>(stage: Counting<In, Out>, retries?: Retries<In>): Stats {
  const { ledger, held } = stage;
  const { processed = 0, sent = 0, filtered = 0 } = stage.fusedCounts ?? {};
  const { undoneBy } = stage.drops;
  const droppedBy = { ...ledger.droppedBy };
  if (filtered > 0) droppedBy.filtered = (droppedBy.filtered ?? 0) + filtered;
  const inFusedCall = held - ledger.held;
  return {
    name: stage.name,
    received: ledger.received + processed + filtered + inFusedCall,
    processed: ledger.processed + processed,
    sent: stage.outlet.sent + sent,
    held,
    dropped: ledger.dropped + filtered,
    droppedBy,
    ...(undoneBy && { undoneBy }),
    ...(retries && { retries: retries.count }),
    waitingOn: waitingOn(stage, retries?.waiting),
  };
}

function waitingOn<In, Out>(
  { pipe, status, intake, drops, outlet, held }: Counting<In, Out>,
  toRetry = 0,
): WaitingOn {
  if (!status.flowing) return "nothing";
  if (!outlet.clear) return "output";
  const own = pipe.waitingOn?.();
  if (own) return own;
  if (toRetry > 0) return "retry";
  if (held > 0 || drops.pending > 0) return "work";
  if (outlet.ended) return "acks";
  return intake.size > 0 || outlet.wanted ? "input" : "output";
}

/** How far a stage has come, in a word. */
export function stateOf({ failure, stop, flowing, closing }: ReadonlyStatus): string {
  if (flowing) return closing ? "closing" : "running";
  if (failure !== undefined) return "failed";
  return stop ? "aborted" : "ended";
}
