import { overdue } from "@gopipes/channel/internal";
import { SKIP } from "@gopipes/core";
import { isThenable } from "@gopipes/core/author";
import { STAGE } from "@gopipes/core/internal";
import type { Proceed } from "./operators.js";
import { Segment, type SegmentPlan } from "./segment.js";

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
  readonly #start: Proceed = (value, _, context) => this.firstStep(value, context);
  #exhausted = false;

  private constructor(iterable: Iterable<unknown>, plan: SegmentPlan) {
    super(plan, { role: "source" });
    this.#iterator = iterable[Symbol.iterator]();
    this.#reportsDrops = plan.options.onDrop !== undefined;
  }

  protected override step(): boolean {
    const { ledger, lifecycle, outlet } = this[STAGE];
    const { context, firstStep, isSink } = this;
    if (this.#exhausted || ledger.held > 0 || !(isSink || outlet.wanted)) return false;

    const iterator = this.#iterator;
    const reportsDrops = this.#reportsDrops;
    let finished = 0;
    let filtered = 0;
    try {
      while (lifecycle.flowing && !lifecycle.closing && !lifecycle.cut) {
        const next = iterator.next();
        if (next.done) {
          this.#exhausted = true;
          this.end();
          break;
        }
        const { value } = next;
        let outcome: unknown;
        try {
          outcome =
            typeof value === "object" && isThenable(value)
              ? this.wait(value, value, context, this.#start)
              : firstStep(value, context);
        } catch (error) {
          this.admit(value).drop("error", error);
          return true;
        }

        const skipped = typeof outcome === "symbol" && outcome === SKIP;
        if (skipped ? reportsDrops || this.detour !== undefined : !isSink) {
          this.settle(this.admit(value), outcome);
          return true;
        }
        if (skipped) filtered++;
        else finished++;
        if (overdue()) return true;
      }
      return false;
    } finally {
      this.#count(finished, filtered);
    }
  }

  protected override onClose(): void {
    this.end();
  }

  protected override onRelease(): unknown {
    return this.#exhausted || this.#iterator.return?.();
  }

  #count(finished: number, filtered: number): void {
    const { ledger } = this[STAGE];
    ledger.received += finished + filtered;
    ledger.processed += finished;
    ledger.dropped += filtered;
    if (filtered > 0) ledger.droppedBy.filtered = (ledger.droppedBy.filtered ?? 0) + filtered;
  }
}
