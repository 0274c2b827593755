import { overdue } from "@gopipes/channel/internal";
import { isEnd, isThenable, Pull } from "@gopipes/core/author";
import { isSkip, STAGE } from "@gopipes/core/internal";
import type { Proceed } from "./operators.js";
import { Segment, type SegmentPlan } from "./segment.js";

/** A segment that is its own source. Nothing is allocated for a value that goes straight through, or is filtered. */
export class IterableSegment extends Segment {
  static reading(iterable: Iterable<unknown>, plan: SegmentPlan): Segment {
    return new IterableSegment(iterable, plan).open().begin();
  }

  readonly #values: Pull<unknown>;
  readonly #start: Proceed = (value, _, context) => this.firstStep(value, context);

  private constructor(iterable: Iterable<unknown>, plan: SegmentPlan) {
    super(plan, { role: "source" });
    this.#values = new Pull(iterable);
  }

  protected override step(): boolean {
    const { ledger, lifecycle, outlet } = this[STAGE];
    const { context, firstStep, isSink } = this;
    const values = this.#values;
    if (ledger.held > 0 || !(isSink || outlet.wanted)) return false;

    while (lifecycle.flowing && !lifecycle.closing && !lifecycle.cut) {
      const value = values.next();
      if (isEnd(value)) {
        this.end();
        return false;
      }
      let outcome: unknown;
      try {
        outcome = isThenable(value)
          ? this.wait(value, value, context, this.#start)
          : firstStep(value, context);
      } catch (error) {
        this.admit(value).drop("error", error);
        return true;
      }

      if (isSkip(outcome) ? this.detour !== undefined || !ledger.filterQuietly() : !isSink) {
        this.settle(this.admit(value), outcome);
        return true;
      }
      ledger.received++;
      if (!isSkip(outcome)) ledger.processed++;
      if (overdue()) return true;
    }
    return false;
  }

  protected override onClose(): void {
    this.end();
  }

  protected override onRelease(): unknown {
    return this.#values.stop();
  }
}
