import type { AnySubject, Setup, Trial } from "./trial.js";

/** What a rule's check is given. */
export interface Bench {
  readonly subject: AnySubject;
  /** The first `count` items; by default, well more than the pipe may hold. */
  readonly items: (count?: number) => unknown[];
  readonly start: (setup: Setup) => Promise<Trial>;
}

export type Rules = Readonly<Record<string, (bench: Bench) => Promise<void>>>;

/** How many items to send where each must come out: a lossy pipe may drop what it cannot hold. */
export function safely({ subject, items }: Bench): unknown[] {
  return subject.lossy ? items(subject.holds ?? 1) : items();
}
