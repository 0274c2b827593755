// Work that is always ready, in promises or in a synchronous loop, would keep the event loop from
// its timers and sockets for ever. Such work asks `shouldYield()` before each step, and waits for the
// next turn when it has used up its slice.
import { isNodeMock } from "./mock-timers.js";

const SLICE_MS = 4;
/** Steps before the clock is first read, so that a handful of items never waits for a turn. */
const FREE_STEPS = 26;
/**
 * Reading the clock costs as much as several steps, so quick steps share a reading. If steps
 * turn slow, this many run before that is seen, and two more may come before the timers' turn.
 */
const LONGEST_STRIDE = 28;
/** Ends a slice even if the clock was faked before this module was loaded. */
const MOST_READINGS = 32_768;

// Captured now: fake timers replace the globals later.
const now = performance.now.bind(performance);
const immediate = globalThis.setImmediate as typeof setImmediate | undefined;

const slice = { countdown: FREE_STEPS, stride: 1, readings: 0, start: 0, length: SLICE_MS, spent: false };
const waiting = { answers: [] as (() => void)[], work: [] as (() => void)[], requested: false, postponed: 0 };

/** Counts one step of work, and says whether it should wait for the event loop's next turn. */
export function shouldYield(): boolean {
  return --slice.countdown <= 0 && sliceIsSpent();
}

function sliceIsSpent(): boolean {
  if (slice.spent) return true;
  const time = now();
  if (slice.readings++ === 0) {
    slice.start = time;
    requestTurn();
  }
  const used = time - slice.start;
  slice.spent = used > slice.length || slice.readings > MOST_READINGS;
  if (used < slice.length / 8) slice.stride = Math.min(slice.stride * 2, LONGEST_STRIDE);
  if (slice.spent) waiting.postponed++;
  slice.countdown = slice.spent ? 0 : slice.stride;
  return slice.spent;
}

/** Starts a new slice. For callbacks that show that the loop has turned, as a timer's does. */
export function renewSlice(freeSteps = FREE_STEPS, length = SLICE_MS): void {
  slice.countdown = freeSteps;
  slice.stride = 1;
  slice.readings = 0;
  slice.length = length;
  slice.spent = false;
}

/** Runs `work` after the event loop has turned, with its share of a new slice. */
export function resumeNextTurn(work: () => void): void {
  waiting.work.push(work);
  waiting.postponed++;
  requestTurn();
}

/** Resolves after the event loop has turned. Fake timers do not hold it up. */
export function nextTurn(): Promise<void> {
  return resolvedNextTurn(undefined);
}

/** Resolves a promise now, or on the next turn if promises have been busy for too long. */
export function resolveFairly<T>(resolve: (value: T) => void, value: T): void {
  if (shouldYield()) resolveNextTurn(resolve, value);
  else resolve(value);
}

/** `Promise.resolve`, delayed in the same way. */
export function resolvedFairly<T>(value: T): Promise<T> {
  return shouldYield() ? resolvedNextTurn(value) : Promise.resolve(value);
}

/** How often work has been put off to the next turn. While this grows, channels and pipes are busy. */
export function postponements(): number {
  return waiting.postponed;
}

function resolvedNextTurn<T>(value: T): Promise<T> {
  return new Promise((resolve) => resolveNextTurn(resolve, value));
}

function resolveNextTurn<T>(resolve: (value: T) => void, value: T): void {
  waiting.answers.push(() => resolve(value));
  requestTurn();
}

function requestTurn(): void {
  if (waiting.requested) return;
  waiting.requested = true;
  // The fake timers of vitest and jest mark their functions with `clock`.
  if (immediate && !("clock" in immediate) && !isNodeMock(immediate)) {
    immediate(onTurn);
    return;
  }
  // A new port each time: Node delivers up to a thousand messages from one port without turning.
  const { port1, port2 } = new MessageChannel();
  port1.addEventListener("message", () => {
    port1.close();
    onTurn();
  });
  port1.start();
  port2.postMessage(undefined);
}

function onTurn(): void {
  waiting.requested = false;
  const freeSteps = slice.spent ? 1 : FREE_STEPS;
  // Answers first, so that they keep their order before those that the resumed work gives.
  for (const answer of waiting.answers.splice(0)) answer();
  const work = waiting.work.splice(0);
  for (const resume of work) {
    renewSlice(freeSteps, SLICE_MS / work.length);
    resume();
  }
  renewSlice(freeSteps);
}
