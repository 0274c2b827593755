import type { Item, Pipeline, PipeOptions, WaitingOn } from "@gopipes/core";
import { OutputPipe } from "@gopipes/core/author";

export interface LaneRules {
  /** Makes what is sent in an item's place. */
  readonly wrap?: (value: unknown) => unknown;
  /** Hears that an item has come. If this is given, each item then waits for `pass()`. */
  readonly onWaiting?: (() => void) | undefined;
  /** Hears that the last item has left, with the source's failure if it had one. */
  readonly onEnd?: (failure: unknown) => void;
}

/**
 * Stands between one source and a stage that has several, which by itself could not tell them apart,
 * hold one of them back, or see one end. It reads only while that stage waits.
 */
export class LanePipe extends OutputPipe<unknown, unknown> {
  static after(prev: Pipeline<unknown>, rules: LaneRules, options: PipeOptions<unknown>): LanePipe {
    return new LanePipe(rules, options).follow(prev);
  }

  readonly #rules: LaneRules;
  #item: Item<unknown, unknown> | undefined;
  #mayPass = false;
  #inputEnded = false;

  private constructor(rules: LaneRules, options: PipeOptions<unknown>) {
    super(options, { onDemand: true });
    this.#rules = rules;
  }

  pass(): void {
    this.act(() => (this.#mayPass = true));
  }

  protected onItem(item: Item<unknown, unknown>): void {
    const { onWaiting } = this.#rules;
    this.#item = item;
    this.#mayPass = !onWaiting;
    if (onWaiting) onWaiting();
    else this.step();
  }

  protected override step(): boolean {
    const item = this.#item;
    if (!item || !this.#mayPass || !this.wanted) return false;
    const { wrap, onEnd } = this.#rules;
    this.#item = undefined;
    item.emit(wrap ? wrap(item.value) : item.value);
    if (this.#inputEnded) onEnd?.(this.failure);
    return true;
  }

  protected override onInputEnd(): void {
    this.#inputEnded = true;
    if (!this.#item) this.#rules.onEnd?.(this.failure);
  }

  protected override waitingOn(): WaitingOn | undefined {
    return this.#item && (this.#mayPass ? "output" : "other sources");
  }
}
