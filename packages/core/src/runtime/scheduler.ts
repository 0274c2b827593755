// Keeps the stack shallow. An item moves forward by direct calls, up to `MAX_DEPTH` pipes at a time.
// All other work that one pipe causes in another is queued, and runs before the outermost call returns.
import { Fifo } from "@gopipes/channel/internal";

const MAX_DEPTH = 64;

const scheduler = { depth: 0, queue: new Fifo<() => void>() };

/** Runs `work`, which must not throw, now or as soon as the running pipes have returned. */
export function dispatch(work: () => void): void {
  if (scheduler.depth > 0) scheduler.queue.push(work);
  else batchWakeups(work);
}

/** Runs `changes` now. The pipes that they wake run only after all have been made. */
export function batchWakeups(changes: () => void): void {
  descend();
  try {
    changes();
  } finally {
    unwind();
  }
}

/** Whether the stack has room for a direct call into one more pipe. */
export function canDescend(): boolean {
  return scheduler.depth < MAX_DEPTH;
}

/** Begins a call into a pipe. `unwind` must end it. */
export function descend(): void {
  scheduler.depth++;
}

export function unwind(): void {
  if (--scheduler.depth === 0 && scheduler.queue.length > 0) runQueue();
}

function runQueue(): void {
  scheduler.depth++;
  try {
    while (scheduler.queue.length > 0) scheduler.queue.shift()();
  } finally {
    scheduler.depth--;
  }
}
