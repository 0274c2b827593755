// Waiting for code that may never come back: a reader's loop body, or an iterator's `next()`.
// This is about the event loop, not about the pipe's time, so no clock or fake timer controls it.
import { nextTurn } from "@gopipes/channel/internal";

export const GRACE_MS = 250;
const POLL_MS = 5;

const { setTimeout: realSetTimeout, clearTimeout: realClearTimeout } = globalThis;

/** Calls `giveUp` when the grace period is over, unless the function that it returns is called first. */
export function afterGrace(giveUp: () => void, ms = GRACE_MS): () => void {
  const timer = realSetTimeout(giveUp, ms);
  return () => realClearTimeout(timer);
}

interface ReadChannel {
  readonly length: number;
  readonly readers: number;
}

/**
 * Resolves when the reader of a closed channel has finished, or has stopped taking from it. It cannot
 * wait for good: the reader may be the one that awaits `close()`.
 */
export async function readerCaughtUp(channel: ReadChannel, wanted: () => boolean): Promise<void> {
  for (let idle = 0; idle <= GRACE_MS && channel.length + channel.readers > 0 && wanted();) {
    const unread = channel.length;
    await (idle === 0 ? nextTurn() : new Promise<void>((resolve) => afterGrace(resolve, POLL_MS)));
    if (channel.length < unread) idle = 0;
    else if (channel.readers === 0) return;
    else idle += POLL_MS;
  }
}
