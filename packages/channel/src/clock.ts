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

/** `setTimeout` treats anything longer as 1 ms. */
const LONGEST_TIMEOUT = 2 ** 31 - 1;
/** A delay is often the difference of two times, which can come out a hair above a whole number. */
const ROUNDING_ERROR = 1e-7;

/** The default clock. It looks up the global timers at each call, so fake timers control it. */
export const systemClock: Clock = {
  now: () => performance.now(),
  wallTime: () => Date.now(),
  setTimer(callback, delay, options) {
    let timer: ReturnType<typeof setTimeout>;
    const wait = (left: number): void => {
      timer =
        left > LONGEST_TIMEOUT
          ? setTimeout(wait, LONGEST_TIMEOUT, left - LONGEST_TIMEOUT)
          : setTimeout(callback, Math.ceil(left - ROUNDING_ERROR));
      // A browser's timer is a number.
      if (options?.background && typeof timer === "object") timer.unref();
    };
    wait(Math.max(delay, 0));
    return () => clearTimeout(timer);
  },
};
