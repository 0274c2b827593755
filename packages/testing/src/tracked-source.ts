import { type Outcome, type PipeOptions, SourcePipe } from "@gopipes/core";
import type { OwnOptionNames } from "@gopipes/core/author";

/**
 * A source that sends a receipt with each item, as a spool does, and records each item's ack, nak or reject.
 *
 * @example
 * const source = TrackedSource.from([1, 2]);
 * await ConsumePipe.newWithPipeline(source, (n) => { if (n === 2) throw new Error("no"); }).done;
 * console.log(source.outcomes); // [["ack"], ["reject"]]
 */
export class TrackedSource<T> extends SourcePipe<T> {
  protected static readonly pipeName = "TrackedSource";
  protected static readonly pipeOptions: OwnOptionNames<TrackedOptions<never>> = {
    failure: true,
    start: true,
    end: true,
  };

  static from<T>(items: Iterable<T>, options: TrackedOptions<T> = {}): TrackedSource<T> {
    return new TrackedSource([...items], options).open();
  }

  /** For each item sent so far, the outcomes that its receipt was given: in the end, exactly one. */
  readonly outcomes: Outcome[][] = [];
  readonly #items: readonly T[];
  readonly #options: TrackedOptions<T>;
  #started: boolean;

  private constructor(items: readonly T[], options: TrackedOptions<T>) {
    super(options);
    this.#started = options.start === undefined;
    void options.start?.then(() => this.act(() => (this.#started = true)));
    this.#items = items;
    this.#options = options;
  }

  protected override step(): boolean {
    const { failure, end = true } = this.#options;
    if (!this.#started) return false;
    if (this.outcomes.length === this.#items.length) {
      if (failure !== undefined) this.fail(failure);
      else if (end) this.end();
      return false;
    }
    if (!this.wanted || this.closing) return false;
    const heard: Outcome[] = [];
    const item = this.admit(this.#items[this.outcomes.push(heard) - 1] as T);
    item.onSettled((outcome) => heard.push(outcome));
    item.emit(item.value);
    return true;
  }
}

export interface TrackedOptions<T> extends PipeOptions<T> {
  /** Fails with this after the last item. */
  readonly failure?: unknown;
  /** Sends nothing until this has resolved. */
  readonly start?: PromiseLike<unknown> | undefined;
  /** With `false`, it stays open after the last item. */
  readonly end?: boolean | undefined;
}
