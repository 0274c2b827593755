// Other fake timers replace `performance.now`, so a clock that reads it follows them. Those of `node:test`
// do not, and may leave `Date` alone too. Their time shows only in the `runAt` of a timer that they make.

/** `setTimeout` treats anything longer as 1 ms. */
export const LONGEST_TIMEOUT = 2 ** 31 - 1;

/** Whether a timer function is one of `node:test`'s mocks. By its name, as a call would show on a user's spy. */
export function isNodeMock({ name }: { readonly name: string }): boolean {
  return name === "bound #createTimer" || name === "bound #setImmediate";
}

/** The time of `node:test`'s mock timers, or `undefined` if `setTimeout` is not theirs. */
export function mockTime(): number | undefined {
  if (!isNodeMock(setTimeout)) return undefined;
  // The last in their queue, so that it comes and goes without moving another.
  const timer = setTimeout(() => {}, LONGEST_TIMEOUT);
  clearTimeout(timer);
  const { runAt } = timer as { readonly runAt?: unknown };
  return typeof runAt === "number" ? runAt - LONGEST_TIMEOUT : undefined;
}
