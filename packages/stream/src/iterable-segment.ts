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

  /** An array is read by index, as V8 inlines its iterator only in the function that made that. */
  readonly #source: unknown[] | Iterator<unknown>;
  #index = 0;
  readonly #reportsDrops: boolean;
  readonly #start: Suspended = { proceed: (value, _, context) => this.firstStep.pass(value, context) };
  #exhausted = false;
  #sated = false;

  private constructor(iterable: Iterable<unknown>, plan: SegmentPlan) {
    super(plan, { role: "source" });
    this.#source = isPlainArray(iterable) ? iterable : iterable[Symbol.iterator]();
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
    const source = this.#source;
    const isArray = Array.isArray(source);
    const skip = SKIP;
    const reportsDrops = this.#reportsDrops;
    let index = this.#index;
    let finished = 0;
    let filtered = 0;
    try {
      do {
        let value: unknown;
        if (isArray) {
          if (index >= source.length) return "exhausted";
          value = source[index++];
        } else {
          const next = source.next();
          if (next.done) return "exhausted";
          value = next.value;
        }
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

        const skipped = typeof outcome === "symbol" && outcome === skip;
        if (skipped ? reportsDrops || this.detour !== undefined : !isSink) {
          this.settle(this.admit(value), outcome);
          return "more";
        }
        if (skipped) filtered++;
        else finished++;
      } while (!this.shouldYield());
      return "more";
    } finally {
      this.#index = index;
      this.countUnheld(finished, filtered);
    }
  }

  protected override onClose(): void {
    this.end();
  }

  protected override onRelease(): unknown {
    return this.#exhausted || Array.isArray(this.#source) || this.#source.return?.();
  }
}

function isPlainArray(iterable: Iterable<unknown>): iterable is unknown[] {
  return Array.isArray(iterable) && iterable[Symbol.iterator] === Array.prototype[Symbol.iterator];
}
