import { SKIP } from "@gopipes/core";
import { isThenable } from "@gopipes/core/author";
import { Segment, type SegmentPlan } from "./segment.js";
import type { Suspended } from "./steps.js";

/**
 * A segment that is its own source. A value that goes straight through, or is filtered unheard, never
 * becomes an item: it is only counted.
 */
export class IterableSegment extends Segment {
  static reading(iterable: Iterable<unknown>, plan: SegmentPlan): Segment {
    return new IterableSegment(iterable, plan).open().begin();
  }

  readonly #iterator: Iterator<unknown>;
  readonly #reportsDrops: boolean;
  readonly #start: Suspended = { proceed: (value, _, context) => this.firstStep.pass(value, context) };
  #exhausted = false;
  #sated = false;

  private constructor(iterable: Iterable<unknown>, plan: SegmentPlan) {
    super(plan, { role: "source" });
    this.#iterator = isPlainArray(iterable) ? new Cursor(iterable) : iterable[Symbol.iterator]();
    this.#reportsDrops = plan.options.onDrop !== undefined;
  }

  override stopTaking(): void {
    this.#sated = true;
    super.stopTaking();
  }

  protected override step(): boolean {
    if (this.stopped || this.closing || this.#sated) return false;
    if (this.#exhausted || this.held > 0 || !(this.isSink || this.wanted)) return false;
    this.#exhausted = this.#read() === "exhausted";
    if (this.#exhausted) this.end();
    return !this.#exhausted;
  }

  /** All that changes only at the end is left to the caller, as it would undo the compilation of this loop. */
  #read(): "more" | "exhausted" {
    const { context, firstStep, isSink } = this;
    const iterator = this.#iterator;
    const reportsDrops = this.#reportsDrops;
    let finished = 0;
    let filtered = 0;
    try {
      do {
        const next = iterator.next();
        if (next.done) return "exhausted";
        const { value } = next;
        let outcome: unknown;
        try {
          outcome =
            typeof value === "object" && isThenable(value)
              ? this.wait(value, value, context, this.#start)
              : firstStep.pass(value, context);
        } catch (error) {
          this.admit(value).drop("error", error);
          return "more";
        }

        const skipped = typeof outcome === "symbol" && outcome === SKIP;
        if (skipped ? reportsDrops || this.detour !== undefined : !isSink) {
          this.settle(this.admit(value), outcome);
          return "more";
        }
        if (skipped) filtered++;
        else finished++;
      } while (!this.shouldYield());
      return "more";
    } finally {
      this.countUnheld(finished, filtered);
    }
  }

  protected override onClose(): void {
    this.end();
  }

  protected override onRelease(): unknown {
    return this.#exhausted || this.#iterator.return?.();
  }
}

function isPlainArray(iterable: Iterable<unknown>): iterable is unknown[] {
  return Array.isArray(iterable) && iterable[Symbol.iterator] === Array.prototype[Symbol.iterator];
}

/** As an array's own iterator, which V8 inlines only in the function that made it. */
class Cursor implements Iterator<unknown> {
  #index = 0;

  constructor(private readonly items: readonly unknown[]) {}

  next(): IteratorResult<unknown> {
    const done = this.#index >= this.items.length;
    return { done, value: done ? undefined : this.items[this.#index++] } as IteratorResult<unknown>;
  }
}
