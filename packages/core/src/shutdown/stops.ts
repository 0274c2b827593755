// Why a stage can be stopped, and what follows from each reason. A new reason is a new row.

interface Consequences {
  /** Whether the items that it costs give a warning, where there is no `onDrop`. */
  readonly warns: boolean;
  /** Whether the stages further on still work on what was sent, so that their acks are worth waiting for. */
  readonly awaitsAcks: boolean;
  /** Whether values that wait to leave are put in the output, room or not. Otherwise their items are dropped. */
  readonly flushes: boolean;
  /** Real milliseconds for which a clean-up or an `onDrop` is then waited for. */
  readonly grace: number;
}

export const STOPS = {
  /** `abort()`, a pipe's `signal`, or a `break` in its loop. The caller knows what that costs. */
  abort: { warns: false, awaitsAcks: false, flushes: false, grace: 1000 },
  /** A later stage wants no more items, as `take` does. */
  "early end": { warns: false, awaitsAcks: true, flushes: false, grace: Infinity },
  /** The stage itself has failed. */
  failure: { warns: true, awaitsAcks: false, flushes: true, grace: 5000 },
  /** A stage after it has failed. */
  "failure downstream": { warns: true, awaitsAcks: false, flushes: false, grace: 5000 },
  /** `close()` ran out of time. */
  deadline: { warns: true, awaitsAcks: false, flushes: false, grace: 1000 },
  /** While closing, a stage held items that could not move. The deadline of that `close()` still holds. */
  stuck: { warns: true, awaitsAcks: false, flushes: false, grace: Infinity },
  /** The reader cancelled the output. */
  "reader left": { warns: true, awaitsAcks: false, flushes: false, grace: 1000 },
} as const satisfies Record<string, Consequences>;

export interface Stop {
  readonly kind: keyof typeof STOPS;
  /** What `onDrop` and `context.signal` give as the reason. */
  readonly cause: unknown;
  /** Whether the caller hears of it in a way that says enough, so that no drop needs a warning. */
  readonly explained?: boolean;
}
