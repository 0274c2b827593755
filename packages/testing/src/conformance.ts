import type { Bench } from "./bench.js";
import { RULES } from "./rules.js";
import { RULES_TOGETHER } from "./rules-together.js";
import type { Subject, Testable } from "./subject.js";
import { type AnySubject, Trial } from "./trial.js";

export interface Check {
  readonly name: string;
  /** Rejects with an `AssertionError` if the pipe breaks the rule. */
  readonly run: () => Promise<void>;
}

/** How many more items than a pipe may hold it is offered. */
const SURPLUS = 25;

/**
 * The rules that every pipe keeps, as checks for any test runner. Run them one at a time.
 *
 * @example
 * const checks = conformance({
 *   create: (prev: Pipeline<number>, options) => BufferPipe.newWithPipeline(prev, 4, options),
 *   item: (index) => index,
 *   holds: 4,
 * });
 * for (const { name, run } of checks) test(name, run);
 */
export function conformance<In, P extends Testable>(subject: Subject<In, P>): Check[] {
  return Object.entries({ ...RULES, ...RULES_TOGETHER }).map(([name, rule]) => ({
    name,
    run: () => check(subject as unknown as AnySubject, rule),
  }));
}

async function check(subject: AnySubject, rule: (bench: Bench) => Promise<void>): Promise<void> {
  const trials: Trial[] = [];
  try {
    await rule({
      subject,
      items: (count = (subject.holds ?? 1) + SURPLUS) =>
        Array.from({ length: count }, (_, i) => subject.item(i)),
      async start(setup) {
        const trial = await Trial.start(subject, setup);
        trials.push(trial);
        return trial;
      },
    });
  } finally {
    // The check has given its verdict, and a broken pipe may not even abort.
    for (const trial of trials) await trial.within("abort()", trial.pipe.abort()).catch(() => {});
  }
}
