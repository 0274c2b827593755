// Waiting for code that may never come back: a reader's loop body, or an iterator's `next()`.
// This is about the event loop, not about the pipe's time, so no clock or fake timer controls it.

export const GRACE_MS = 250;

const { setTimeout: realSetTimeout, clearTimeout: realClearTimeout } = globalThis;

/** Calls `giveUp` after `ms` of real time, unless the function that it returns is called first. */
export function afterGrace(giveUp: () => void, ms = GRACE_MS): () => void {
  const timer = realSetTimeout(giveUp, ms);
  return () => realClearTimeout(timer);
}
