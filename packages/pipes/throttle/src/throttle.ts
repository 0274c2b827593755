import type { ReceiveChannel, SendChannel } from "@gopipes/channel";
import { type Item, Pipe, type Pipeline, type PipeOptions, type WaitingOn } from "@gopipes/core";
import { checkInteger, type OwnOptionNames } from "@gopipes/core/author";

export interface ThrottleOptions<T> extends PipeOptions<T> {
  /** The tokens it starts with. The default is none. */
  readonly tokens?: number | undefined;
}

/**
 * Passes one item for each token that it is given. A token is spent when its item leaves.
 *
 * @example
 * const gate = ThrottlePipe.newWithPipeline(jobs);
 * await gate.addTok.send(3);
 */
export class ThrottlePipe<T> extends Pipe<T, T> {
  protected static readonly pipeName = "ThrottlePipe";
  protected static readonly pipeOptions: OwnOptionNames<ThrottleOptions<never>> = { tokens: true };

  static new<T>(options?: ThrottleOptions<T>): ThrottlePipe<T> {
    return new ThrottlePipe(options).open();
  }

  static newWithChannel<T>(
    channel: ReceiveChannel<T>,
    options?: ThrottleOptions<NoInfer<T>>,
  ): ThrottlePipe<T> {
    return new ThrottlePipe(options).borrow(channel);
  }

  static newWithPipeline<T>(prev: Pipeline<T>, options?: ThrottleOptions<NoInfer<T>>): ThrottlePipe<T> {
    return new ThrottlePipe(options).follow(prev);
  }

  /** Send a number here to add that many tokens. */
  readonly addTok: SendChannel<number> = this.control(
    (count: number) => (this.#tokens += count),
    checkTokens,
  );
  /** Send a number here to have exactly that many tokens. */
  readonly setTok: SendChannel<number> = this.control((count: number) => (this.#tokens = count), checkTokens);
  #tokens: number;
  #waiting: Item<T, T> | undefined;

  private constructor(options: ThrottleOptions<T> = {}) {
    super(options);
    this.#tokens = checkTokens(options.tokens ?? 0);
  }

  protected onItem(item: Item<T, T>): void {
    this.#waiting = item;
    this.step();
  }

  protected override step(): boolean {
    const item = this.#waiting;
    if (!item || this.#tokens === 0 || !this.wanted) return false;
    this.#waiting = undefined;
    this.#tokens--;
    item.emit(item.value);
    return true;
  }

  protected override isStuck(): boolean {
    return this.#tokens === 0;
  }

  protected override waitingOn(): WaitingOn | undefined {
    return this.#waiting && (this.#tokens === 0 ? "tokens" : "output");
  }
}

function checkTokens(count: number): number {
  return checkInteger("ThrottlePipe tokens", count, { min: 0, infinite: true });
}
