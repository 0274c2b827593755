// Keeps the stack shallow. An item moves forward by direct calls, up to `MAX_DEPTH` pipes at a time.
// All other work that one pipe causes in another is queued, and runs before the outermost call returns.
import { Fifo } from "@gopipes/channel/internal";

export const MAX_DEPTH = 64;

export const dispatcher = { depth: 0, queue: new Fifo<() => void>() };

/** Runs `work`, which must not throw, now or as soon as the running pipes have returned. */
export function dispatch(work: () => void): void {
  if (dispatcher.depth > 0) dispatcher.queue.push(work);
  else batchWakeups(work);
}

/** Runs `changes` now. The pipes that they wake run only after all have been made. */
export function batchWakeups(changes: () => void): void {
  dispatcher.depth++;
  try {
    changes();
  } finally {
    unwind();
  }
}

/** Ends a call that began with `dispatcher.depth++`. */
export function unwind(): void {
  if (--dispatcher.depth === 0 && dispatcher.queue.length > 0) runQueue();
}

function runQueue(): void {
  dispatcher.depth++;
  try {
    while (dispatcher.queue.length > 0) dispatcher.queue.shift()();
  } finally {
    dispatcher.depth--;
  }
}
