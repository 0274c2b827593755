/** Something took longer than its `timeout`. Its `name` is that of the error of `AbortSignal.timeout()`. */
export class TimeoutError extends Error {
  override readonly name = "TimeoutError";
}
