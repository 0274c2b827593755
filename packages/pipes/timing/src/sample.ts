import type { ReceiveChannel } from "@gopipes/channel";
import { type Item, Pipe, type Pipeline, type PipeOptions, type WaitingOn } from "@gopipes/core";
import { checkDuration } from "@gopipes/core/author";

/**
 * Passes the latest item at each multiple of `every` milliseconds from its start, if one has come since
 * the last. The others are dropped as `skipped`. It never holds its source back: a reader that is late
 * gets the item that is the latest by then.
 *
 * @example
 * const readings = SamplePipe.newWithPipeline(sensor, 1_000);
 */
export class SamplePipe<T> extends Pipe<T, T> {
  protected static readonly pipeName = "SamplePipe";
  protected static readonly pipeOptions = {};

  static new<T>(every: number, options?: PipeOptions<T>): SamplePipe<T> {
    return new SamplePipe(every, options).open();
  }

  static newWithChannel<T>(
    channel: ReceiveChannel<T>,
    every: number,
    options?: PipeOptions<NoInfer<T>>,
  ): SamplePipe<T> {
    return new SamplePipe<T>(every, options).borrow(channel);
  }

  static newWithPipeline<T>(
    prev: Pipeline<T>,
    every: number,
    options?: PipeOptions<NoInfer<T>>,
  ): SamplePipe<T> {
    return new SamplePipe<T>(every, options).follow(prev);
  }

  readonly #every: number;
  readonly #start = this.clock.now();
  /** Set only while an item waits, so that an idle pipe has no timer. */
  readonly #alarm = this.alarm(() => (this.#isDue = true));
  #latest: Item<T, T> | undefined;
  #isDue = false;

  private constructor(every: number, options?: PipeOptions<T>) {
    super(options);
    this.#every = checkDuration("SamplePipe every", every);
  }

  protected override hasRoom(): boolean {
    return true;
  }

  protected onItem(item: Item<T, T>): void {
    if (this.#latest) this.#latest.drop("skipped");
    else this.#alarm.set(this.#nextTick());
    this.#latest = item;
  }

  protected override step(): boolean {
    const item = this.#latest;
    if (!item || !this.#isDue || !this.wanted) return false;
    this.#latest = undefined;
    this.#isDue = false;
    item.emit(item.value);
    return true;
  }

  protected override onInputEnd(): void {
    this.#alarm.set(Infinity);
    this.#isDue = true;
  }

  protected override waitingOn(): WaitingOn {
    return this.#latest && this.#isDue ? "output" : "input";
  }

  #nextTick(): number {
    const now = this.clock.now();
    const tick = this.#start + this.#every * (Math.floor((now - this.#start) / this.#every) + 1);
    // Rounding can give the tick that has just been.
    return tick > now ? tick : tick + this.#every;
  }
}
