import { say } from "./terminal.js";

const NOTICE = 5000;
const LIMIT = 60_000;

/** Waits for a user's code at the start, and rejects if that can never end, or takes too long. */
export async function inBoundedTime<T>(action: string, work: Promise<T>): Promise<T> {
  let giveUp!: (why: string) => void;
  const givenUp = new Promise<never>((_, reject) => {
    giveUp = (why) => reject(new Error(`${why}; see what it awaits`));
  });
  // Nothing is left that could settle it, and Node would exit with 13.
  const stuck = (): void => giveUp("it waits for a promise that nothing can settle");
  process.once("beforeExit", stuck);
  const timers = [
    setTimeout(() => say(`still waiting to ${action}`), NOTICE).unref(),
    setTimeout(() => giveUp(`it has not ended after ${LIMIT / 1000} seconds`), LIMIT).unref(),
  ];
  try {
    return await Promise.race([work, givenUp]);
  } finally {
    process.off("beforeExit", stuck);
    for (const timer of timers) clearTimeout(timer);
  }
}
