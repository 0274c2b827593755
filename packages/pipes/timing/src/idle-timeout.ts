import type { ReceiveChannel } from "@gopipes/channel";
import {
  type Item,
  Pipe,
  type Pipeline,
  type PipeOptions,
  TimeoutError,
  type WaitingOn,
} from "@gopipes/core";
import { checkDuration } from "@gopipes/core/author";

/**
 * Passes every item, and fails with a `TimeoutError` once it has waited `ms` milliseconds for one. The wait
 * begins at its start, and again when an item has left, so a slow reader is not taken for a silent source.
 *
 * @example
 * const heartbeats = IdleTimeoutPipe.newWithPipeline(packets, 30_000);
 */
export class IdleTimeoutPipe<T> extends Pipe<T, T> {
  protected static readonly pipeName = "IdleTimeoutPipe";
  protected static readonly pipeOptions = {};

  static new<T>(ms: number, options?: PipeOptions<T>): IdleTimeoutPipe<T> {
    return new IdleTimeoutPipe(ms, options).open();
  }

  static newWithChannel<T>(
    channel: ReceiveChannel<T>,
    ms: number,
    options?: PipeOptions<NoInfer<T>>,
  ): IdleTimeoutPipe<T> {
    return new IdleTimeoutPipe<T>(ms, options).borrow(channel);
  }

  static newWithPipeline<T>(
    prev: Pipeline<T>,
    ms: number,
    options?: PipeOptions<NoInfer<T>>,
  ): IdleTimeoutPipe<T> {
    return new IdleTimeoutPipe<T>(ms, options).follow(prev);
  }

  readonly #ms: number;
  /** It is moved only when it rings, so that a busy pipe does not set a timer for each item. */
  readonly #alarm = this.alarm(() => this.#check());
  #waiting: Item<T, T> | undefined;
  #due = 0;
  #watching = true;

  private constructor(ms: number, options?: PipeOptions<T>) {
    super(options);
    this.#ms = checkDuration("IdleTimeoutPipe ms", ms, { infinite: true });
  }

  protected override onStart(): void {
    this.#beginWait();
  }

  protected onItem(item: Item<T, T>): void {
    this.#waiting = item;
    this.step();
  }

  protected override step(): boolean {
    const item = this.#waiting;
    if (!item || !this.wanted) return false;
    this.#waiting = undefined;
    item.emit(item.value);
    this.#beginWait();
    return true;
  }

  protected override onInputEnd(): void {
    this.#stopWatching();
  }

  /** A source that has been told to stop is silent for a good reason, and `close()` has its own deadline. */
  protected override onClose(): void {
    this.#stopWatching();
  }

  protected override waitingOn(): WaitingOn | undefined {
    return this.#waiting && "output";
  }

  #beginWait(): void {
    this.#due = this.clock.now() + this.#ms;
    if (this.#watching && this.#alarm.time === Infinity) this.#alarm.set(this.#due);
  }

  #stopWatching(): void {
    this.#watching = false;
    this.#alarm.set(Infinity);
  }

  #check(): void {
    if (this.#waiting || !this.#watching) return;
    if (this.clock.now() < this.#due) return this.#alarm.set(this.#due);
    this.fail(new TimeoutError(`${this.stats().name} got no item for ${this.#ms} ms`));
  }
}
