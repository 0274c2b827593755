// A pipe of your own. custom-pipe.test.ts tests it.
import { type Item, Pipe, type Pipeline, type PipeOptions } from "gopipes";
import { checkDuration } from "gopipes/core/author";

/** Skips an item that equals the one before, unless that was passed on `quietTime` ago or more. */
export class ChangesPipe<T> extends Pipe<T, T> {
  static new<T>(quietTime: number, options?: PipeOptions<T>): ChangesPipe<T> {
    return new ChangesPipe(quietTime, options).open();
  }

  static newWithPipeline<T>(prev: Pipeline<T>, quietTime: number, options?: PipeOptions<T>): ChangesPipe<T> {
    return new ChangesPipe(quietTime, options).follow(prev);
  }

  readonly #quietTime: number;
  #last: T | undefined;
  #quietUntil = -Infinity;

  private constructor(quietTime: number, options?: PipeOptions<T>) {
    super(options);
    this.#quietTime = checkDuration("ChangesPipe quietTime", quietTime);
  }

  // Backpressure, counts, closing and acks all come from the base class.
  protected onItem(item: Item<T, T>): void {
    const now = this.clock.now();
    if (item.value === this.#last && now < this.#quietUntil) return item.drop("skipped");
    this.#last = item.value;
    this.#quietUntil = now + this.#quietTime;
    item.emit(item.value);
  }
}
