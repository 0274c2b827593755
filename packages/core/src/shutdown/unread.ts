// The outputs at which a graph ends. A chain drains whether or not anyone reads them.
import { nextTurn } from "@gopipes/channel/internal";
import type { Node } from "../graph/node.js";
import { afterGrace, GRACE_MS } from "./grace.js";

/** How far an unread output may grow past what the chain holds. A FlatMap can be endless. */
const MOST_COLLECTED = 2 ** 20;
const POLL_MS = 5;

/** Makes room for `held` items, and what may come of them, in the outputs that no pipe owns. */
export function makeRoomAt(ends: readonly Node[], held: number): void {
  for (const end of ends) if (!end.output.owned) end.widenOutput(held + MOST_COLLECTED);
}

/**
 * Waits until `end` has closed its output, and its reader has finished or has stopped taking from it. It
 * cannot wait for good: the reader may be the one that awaits `close()`. Says whether items were left
 * there with no reader.
 */
export async function isAbandoned({ lifecycle, output }: Node, matters: () => boolean): Promise<boolean> {
  await lifecycle.drained;
  if (output.owned) return false;
  for (let idle = 0; idle <= GRACE_MS && output.length + output.readers > 0 && matters();) {
    const unread = output.length;
    await (idle === 0 ? nextTurn() : new Promise<void>((resolve) => afterGrace(resolve, POLL_MS)));
    if (output.length < unread) idle = 0;
    else if (output.readers === 0) break;
    else idle += POLL_MS;
  }
  return output.length > 0 && output.readers === 0;
}
