import type { ReceiveChannel } from "@gopipes/channel";
import { type Alarm, type Item, Pipe, type Pipeline, type PipeOptions, type WaitingOn } from "@gopipes/core";
import { checkDuration } from "@gopipes/core/author";

/**
 * Passes an item once `quiet` milliseconds have passed with no newer one. One that is followed sooner is
 * dropped as `skipped`.
 *
 * @example
 * const queries = DebouncePipe.newWithPipeline(keystrokes, 300);
 */
export class DebouncePipe<T> extends Pipe<T, T> {
  protected static readonly pipeName = "DebouncePipe";
  protected static readonly pipeOptions = {};

  static new<T>(quiet: number, options?: PipeOptions<T>): DebouncePipe<T> {
    return new DebouncePipe(quiet, options).open();
  }

  static newWithChannel<T>(
    channel: ReceiveChannel<T>,
    quiet: number,
    options?: PipeOptions<NoInfer<T>>,
  ): DebouncePipe<T> {
    return new DebouncePipe<T>(quiet, options).borrow(channel);
  }

  static newWithPipeline<T>(
    prev: Pipeline<T>,
    quiet: number,
    options?: PipeOptions<NoInfer<T>>,
  ): DebouncePipe<T> {
    return new DebouncePipe<T>(quiet, options).follow(prev);
  }

  readonly #quiet: number;
  /** It is moved only when it rings, so that a burst costs one timer rather than one for each item. */
  readonly #alarm: Alarm = this.alarm(() =>
    this.clock.now() < this.#due ? this.#alarm.set(this.#due) : this.#flush(),
  );
  #latest: Item<T, T> | undefined;
  #due = 0;

  private constructor(quiet: number, options?: PipeOptions<T>) {
    super(options);
    this.#quiet = checkDuration("DebouncePipe quiet", quiet);
  }

  protected override hasRoom(): boolean {
    return true;
  }

  protected onItem(item: Item<T, T>): void {
    this.#latest?.drop("skipped");
    this.#latest = item;
    this.#due = this.clock.now() + this.#quiet;
    if (this.#alarm.time === Infinity) this.#alarm.set(this.#due);
  }

  protected override onInputEnd(): void {
    this.#flush();
  }

  protected override waitingOn(): WaitingOn {
    return "input";
  }

  #flush(): void {
    const item = this.#latest;
    this.#latest = undefined;
    this.#alarm.set(Infinity);
    item?.emit(item.value);
  }
}
