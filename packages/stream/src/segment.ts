// One stage for a run of neighbouring operators, each of which calls the next. Where a user's function
// returns a promise, the stage waits and then goes on from there. So it holds one item at a time.
import type { ReceiveChannel } from "@gopipes/channel";
import { type CallContext, type Pipeline, type PipeOptions, type PipeTraits, SKIP } from "@gopipes/core";
import { isSkip, OutputPipe } from "@gopipes/core/author";
import type { AnyItem, Flow, Operator } from "./operators.js";
import { LAST_STEP, type Step, type Suspended } from "./steps.js";

export interface SegmentPlan {
  readonly operators: readonly Operator[];
  /** Whether it ends the stream: what comes through the operators is finished, not sent. */
  readonly isSink: boolean;
  readonly options: PipeOptions<unknown>;
}

export class Segment extends OutputPipe<unknown, unknown> implements Flow {
  static after(prev: Pipeline<unknown>, plan: SegmentPlan): Segment {
    return new Segment(plan, {}).follow(prev).begin();
  }

  /** It never reads ahead, since what it does not use is for the channel's other readers. */
  static borrowing(channel: ReceiveChannel<unknown>, plan: SegmentPlan): Segment {
    return new Segment(plan, { onDemand: !plan.isSink }).borrow(channel).begin();
  }

  item: AnyItem | undefined;
  protected readonly isSink: boolean;
  protected readonly firstStep: Step;
  /** What to do with an item that has left the flow, unless it was simply filtered. */
  protected detour: ((item: AnyItem) => void) | undefined;
  readonly #sated: boolean;
  /** The item in hand as it came into the operator where it is, which is what `onDrop` should see. */
  #reached: { readonly value: unknown } | undefined;

  protected constructor({ operators, isSink, options }: SegmentPlan, traits: PipeTraits) {
    const { onDrop } = options;
    super(
      {
        ...options,
        name: `Stream(${operators.map(({ name }) => name).join(", ")})`,
        onDrop: onDrop && ((value, reason, error) => onDrop(this.#blame(value), reason, error)),
      },
      traits,
    );
    this.isSink = isSink;
    this.#sated = operators.some(({ sated }) => sated);
    this.firstStep = operators.reduceRight<Step>(
      (next, { link }) => (onDrop ? this.#traced(link(next, this)) : link(next, this)),
      LAST_STEP,
    );
  }

  stopTaking(): void {
    this.cutInput();
    this.end();
  }

  divert(settle: (item: AnyItem) => void): typeof SKIP {
    this.detour = settle;
    return SKIP;
  }

  wait(promise: PromiseLike<unknown>, value: unknown, _: CallContext, step: Suspended): typeof SKIP {
    return this.divert((item) => {
      Promise.resolve(promise).then(
        (result) => this.act(() => this.#resume(item, step, result, value)),
        (error: unknown) => item.drop("error", error),
      );
    });
  }

  protected begin(): this {
    if (this.#sated) this.act(() => this.stopTaking());
    return this;
  }

  protected onItem(item: AnyItem): void {
    this.item = item;
    this.settle(item, this.firstStep.pass(item.value, this.context));
  }

  /** Does with the item what its steps have said. */
  protected settle(item: AnyItem, outcome: unknown): void {
    if (!isSkip(outcome)) {
      this.#reached = undefined;
      return this.isSink ? item.finish() : item.emit(outcome);
    }
    const { detour } = this;
    this.detour = undefined;
    if (detour) detour(item);
    else item.drop("filtered");
  }

  #resume(item: AnyItem, step: Suspended, result: unknown, value: unknown): void {
    if (this.stopped) return;
    let outcome: unknown;
    try {
      outcome = step.proceed(result, value, this.context);
    } catch (error) {
      return item.drop("error", error);
    }
    this.settle(item, outcome);
  }

  #traced(step: Step): Step {
    return {
      pass: (value, context) => {
        this.#reached = { value };
        return step.pass(value, context);
      },
    };
  }

  #blame(value: unknown): unknown {
    const reached = this.#reached;
    this.#reached = undefined;
    return reached ? reached.value : value;
  }
}
