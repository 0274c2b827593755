// Why a stage can be stopped, and what follows from each reason. A new reason is a new row.

interface Consequences {
  /** Whether the items that it costs give a warning, where there is no `onDrop`. */
  readonly warns: boolean;
  /** Whether the stages further on still work on what was sent, so that their acks are worth waiting for. */
  readonly awaitsAcks: boolean;
  /** Whether values that wait to leave are put in the output, room or not. Otherwise their items are dropped. */
  readonly flushes: boolean;
}

export const STOPS = {
  /** `abort()`, a pipe's `signal`, or a `break` in its loop. The caller knows what that costs. */
  abort: { warns: false, awaitsAcks: false, flushes: false },
  /** A later stage wants no more items, as `take` does. */
  "early end": { warns: false, awaitsAcks: true, flushes: false },
  /** The stage itself has failed. */
  failure: { warns: true, awaitsAcks: false, flushes: true },
  /** A stage after it has failed. */
  "later failure": { warns: true, awaitsAcks: false, flushes: false },
  /** `close()` ran out of time. */
  deadline: { warns: true, awaitsAcks: false, flushes: false },
  /** While closing, a stage held items that could not move. */
  stuck: { warns: true, awaitsAcks: false, flushes: false },
  /** The reader cancelled the output. */
  "reader left": { warns: true, awaitsAcks: false, flushes: false },
} as const satisfies Record<string, Consequences>;

export interface Stop {
  readonly kind: keyof typeof STOPS;
  /** What `onDrop` and `context.signal` give as the reason. */
  readonly cause: unknown;
  /** Whether the caller hears of it in a way that says enough, so that no drop needs a warning. */
  readonly explained?: boolean;
}
