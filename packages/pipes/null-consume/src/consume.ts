import type { ReceiveChannel } from "@gopipes/channel";
import { type Item, type Pipeline, type PipeOptions, SinkPipe } from "@gopipes/core";
import type { AttemptContext, CallContext, CallOptions, CallPolicy, ItemCalls } from "@gopipes/core";
import type { OwnOptionNames } from "@gopipes/core/author";

export type Consume<T, Context = CallContext> = (item: T, context: Context) => unknown;

export interface ConsumeOptions<T> extends PipeOptions<T>, Pick<CallOptions, "concurrency">, CallPolicy<T> {}

/**
 * A sink that hands each item to a function, sync or async, and acks it when that has returned.
 *
 * @example
 * await ConsumePipe.newWithPipeline(rows, (row) => database.insert(row), { concurrency: 4 }).done;
 */
export class ConsumePipe<T> extends SinkPipe<T> {
  protected static readonly pipeName = "ConsumePipe";
  protected static readonly pipeOptions: OwnOptionNames<ConsumeOptions<never>> = {
    concurrency: true,
    key: true,
    maxWaiting: true,
    timeout: true,
    retry: true,
  };

  static new<T>(fn: Consume<T, AttemptContext>, options?: ConsumeOptions<T>): ConsumePipe<T> {
    return new ConsumePipe(fn, options).open();
  }

  static newWithChannel<T>(
    channel: ReceiveChannel<T>,
    fn: Consume<T, AttemptContext>,
    options?: ConsumeOptions<NoInfer<T>>,
  ): ConsumePipe<T> {
    return new ConsumePipe(fn, options).borrow(channel);
  }

  static newWithPipeline<T>(
    prev: Pipeline<T>,
    fn: Consume<T, AttemptContext>,
    options?: ConsumeOptions<NoInfer<T>>,
  ): ConsumePipe<T> {
    return new ConsumePipe(fn, options).follow(prev);
  }

  readonly #calls: ItemCalls<T, never>;

  private constructor(fn: Consume<T, AttemptContext>, options: ConsumeOptions<T> = {}) {
    super(options);
    this.#calls = this.calls(fn, { concurrency: options.concurrency, ordered: false }, options);
  }

  protected override hasRoom(): boolean {
    return this.#calls.hasRoom;
  }

  protected onItem(item: Item<T, never>): void {
    this.#calls.start(item);
  }
}
