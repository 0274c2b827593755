// Pipes on the default clock, for a test runner to move with its fake timers.
import {
  BatchPipe,
  OnlyOncePipe,
  type Pipeline,
  RateLimiterPipe,
  RetryPipe,
  type SendChannel,
} from "gopipes";
import { same } from "./expect.js";

const HOUR = 3_600_000;

/** Moves the fake time, and lets what is then due run. */
type Advance = (ms: number) => Promise<unknown>;

interface Subject extends Pipeline<unknown> {
  readonly inChan: SendChannel<string>;
  abort(): Promise<unknown>;
}

/** Has three steps: at the start, just before the hour and just after it. Each sends its items, and checks what comes. */
async function watch(
  advance: Advance,
  pipe: Subject,
  sends: string[][],
  expected: unknown[][],
): Promise<void> {
  const seen: unknown[] = [];
  const reading = (async () => {
    for await (const item of pipe.outChan) seen.push(item);
  })();
  for (const [step, wait] of [0, HOUR - 1, 2].entries()) {
    await advance(wait);
    for (const item of sends[step] ?? []) void pipe.inChan.send(item);
    await advance(0);
    same(`what came at step ${step}`, seen.splice(0), expected[step]);
  }
  await Promise.all([pipe.abort(), reading, advance(0)]);
}

export const cases: Record<string, (advance: Advance) => Promise<void>> = {
  "BatchPipe sends a short batch after its wait": (advance) =>
    watch(advance, BatchPipe.new<string>(10, { maxWait: HOUR }), [["a"], ["b"]], [[], [], [["a", "b"]]]),
  "RetryPipe sends again": (advance) =>
    watch(
      advance,
      RetryPipe.new<string>({ retryTime: HOUR, expireTime: Infinity }),
      [["a"]],
      [["a"], [], ["a"]],
    ),
  "RateLimiterPipe earns a token": (advance) =>
    watch(advance, RateLimiterPipe.new<string>(1000 / HOUR, 1), [["a", "b"]], [["a"], [], ["b"]]),
  "OnlyOncePipe forgets": (advance) =>
    watch(advance, OnlyOncePipe.new<string>(HOUR), [["a"], ["a"], ["a"]], [["a"], [], ["a"]]),
};
