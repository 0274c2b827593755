// A pipe of your own. custom-pipe.test.ts tests it.
import { type Item, Pipe, type Pipeline, type PipeOptions } from "gopipes";
import { checkDuration, checkInteger } from "gopipes/core/author";

const MOST_HELD = 100;

export interface Numbered {
  /** Counts from 0. */
  readonly seq: number;
}

/** Puts numbered items back in order. It gives up on a gap when an item has waited `patience` ms behind it. */
export class ReorderPipe<T extends Numbered> extends Pipe<T, T> {
  static new<T extends Numbered>(patience: number, options?: PipeOptions<T>): ReorderPipe<T> {
    return new ReorderPipe(patience, options).open();
  }

  static newWithPipeline<T extends Numbered>(
    prev: Pipeline<T>,
    patience: number,
    options?: PipeOptions<T>,
  ): ReorderPipe<T> {
    return new ReorderPipe(patience, options).follow(prev);
  }

  readonly #patience: number;
  /** By number, in the order of arrival. */
  readonly #waiting = new Map<number, { item: Item<T, T>; until: number }>();
  readonly #alarm = this.alarm();
  #next = 0;
  #inputEnded = false;

  private constructor(patience: number, options?: PipeOptions<T>) {
    super(options);
    this.#patience = checkDuration("ReorderPipe patience", patience);
  }

  protected override hasRoom(): boolean {
    return this.#waiting.size < MOST_HELD;
  }

  protected onItem(item: Item<T, T>): void {
    // A throw drops the item as an `error`, as it does one whose turn has passed.
    const seq = checkInteger("An item's seq", item.value.seq, { min: this.#next });
    const twin = this.#waiting.get(seq);
    if (twin) item.dropAsDuplicateOf(twin.item);
    else this.#waiting.set(seq, { item, until: this.clock.now() + this.#patience });
  }

  protected override onInputEnd(): void {
    this.#inputEnded = true;
  }

  protected override step(): boolean {
    const [oldest] = this.#waiting.values();
    if (!oldest || !this.wanted) return false;
    if (!this.#waiting.has(this.#next)) {
      const gapMayFill = !this.#inputEnded && this.hasRoom() && this.clock.now() < oldest.until;
      if (gapMayFill) {
        this.#alarm.set(oldest.until);
        return false;
      }
      this.#next = Math.min(...this.#waiting.keys());
    }
    const { item } = this.#waiting.get(this.#next)!;
    this.#waiting.delete(this.#next++);
    this.#alarm.set(Infinity);
    item.emit(item.value);
    return true;
  }
}
