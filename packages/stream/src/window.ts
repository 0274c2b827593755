import { type Item, Pipe, type Pipeline, type PipeOptions, type WaitingOn } from "@gopipes/core";

/** An item with its neighbours. Near either end of the stream there are fewer of them. */
export interface StreamWindow<out T> {
  readonly item: T;
  /** The item's place in the stream, from 0. */
  readonly index: number;
  readonly before: readonly T[];
  readonly after: readonly T[];
}

export interface Reach {
  readonly before: number;
  readonly after: number;
}

/** Holds each item until those after it have come. An item's receipt goes with its own window. */
export class WindowPipe<T> extends Pipe<T, StreamWindow<T>> {
  static after<T>(prev: Pipeline<T>, reach: Reach, options: PipeOptions<T>): WindowPipe<T> {
    return new WindowPipe(reach, options).follow(prev);
  }

  readonly #reach: Reach;
  readonly #behind: T[] = [];
  readonly #ahead: Item<T, StreamWindow<T>>[] = [];
  #index = 0;
  #inputEnded = false;

  private constructor(reach: Reach, options: PipeOptions<T>) {
    super(options);
    this.#reach = reach;
  }

  protected override hasRoom(): boolean {
    return true;
  }

  protected onItem(item: Item<T, StreamWindow<T>>): void {
    if (this.#ahead.push(item) > this.#reach.after) this.#emitOldest();
  }

  protected override onInputEnd(): void {
    this.#inputEnded = true;
  }

  protected override step(): boolean {
    return this.#inputEnded && this.#emitOldest();
  }

  protected override waitingOn(): WaitingOn {
    return "input";
  }

  #emitOldest(): boolean {
    const oldest = this.#ahead.shift();
    if (!oldest) return false;
    const item = oldest.value;
    const before = [...this.#behind];
    if (this.#behind.push(item) > this.#reach.before) this.#behind.shift();
    oldest.emit({ item, index: this.#index++, before, after: this.#ahead.map(({ value }) => value) });
    return true;
  }
}
