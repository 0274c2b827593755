import { LONGEST_TIMEOUT, mockTime } from "./mock-timers.js";

/** Where channels and pipes get their time. All times are milliseconds. */
export interface Clock {
  /** Monotonic time, from any origin. */
  now(): number;
  /** Time since the Unix epoch. It can jump, so it is for time stamps only. */
  wallTime(): number;
  /**
   * Calls `callback` once, after about `delay`, and returns a function that cancels the call.
   * A `background` timer does not keep the process alive.
   */
  setTimer(callback: () => void, delay: number, options?: { readonly background?: boolean }): () => void;
}

/** A delay is often the difference of two times, which can come out a hair above a whole number. */
const ROUNDING_ERROR = 1e-7;

/** The last `setTimeout` that was found to keep the time of `performance.now`. */
let trustedTimer: unknown;
/** How far mock timers have put the clock ahead of `performance.now`. */
let lead = 0;
/** While mock timers are on: their time and ours, at the last reading. */
let mocked: { theirs: number; ours: number } | undefined;

/** Moves only as far as mock timers do, and never back as they come and go. Whole numbers keep sums exact. */
function nowUnderOtherTimers(): number {
  const theirs = mockTime();
  if (theirs === undefined) {
    if (mocked) lead = Math.max(lead, Math.ceil(mocked.ours - performance.now()));
    mocked = undefined;
    trustedTimer = setTimeout;
    return performance.now() + lead;
  }
  const ours = mocked
    ? mocked.ours + Math.max(theirs - mocked.theirs, 0)
    : Math.ceil(performance.now() + lead);
  mocked = { theirs, ours };
  trustedTimer = undefined;
  return ours;
}

/** Never 0 for a wait that is not over, or whoever then waits again would hold mock timers at one moment for ever. */
function wholeDelay(delay: number): number {
  return delay > 0 ? Math.max(Math.ceil(delay - ROUNDING_ERROR), 1) : 0;
}

/** The default clock. It looks up the global timers at each call, so fake timers control it. */
export const systemClock: Clock = {
  now: () => (setTimeout === trustedTimer ? performance.now() + lead : nowUnderOtherTimers()),
  wallTime: () => Date.now(),
  setTimer(callback, delay, options) {
    let timer: ReturnType<typeof setTimeout>;
    const wait = (left: number): void => {
      timer =
        left > LONGEST_TIMEOUT
          ? setTimeout(wait, LONGEST_TIMEOUT, left - LONGEST_TIMEOUT)
          : setTimeout(callback, wholeDelay(left));
      // A browser's timer is a number.
      if (options?.background && typeof timer === "object") timer.unref();
    };
    wait(delay);
    return () => clearTimeout(timer);
  },
};
