import type { ReceiveChannel } from "@gopipes/channel";
import { type Item, Pipe, type Pipeline, type PipeOptions } from "@gopipes/core";
import type { AttemptContext, CallContext, CallOptions, CallPolicy, ItemCalls, SKIP } from "@gopipes/core";
import type { OwnOptionNames } from "@gopipes/core/author";

export type Convert<In, Out, Context = CallContext> = (
  item: In,
  context: Context,
) => Out | typeof SKIP | PromiseLike<Out | typeof SKIP>;

export interface ConverterOptions<In> extends PipeOptions<In>, CallOptions, CallPolicy<In> {}

/**
 * Turns each item into another with a function, sync or async. `SKIP` filters, and a throw drops the item.
 *
 * @example
 * const pages = ConverterPipe.newWithPipeline(urls, (url, { signal }) => fetch(url, { signal }), { concurrency: 8 });
 */
export class ConverterPipe<In, Out> extends Pipe<In, Out> {
  protected static readonly pipeName = "ConverterPipe";
  protected static readonly pipeOptions: OwnOptionNames<ConverterOptions<never>> = {
    concurrency: true,
    ordered: true,
    key: true,
    maxWaiting: true,
    timeout: true,
    retry: true,
  };

  static new<In, Out>(
    fn: Convert<In, Out, AttemptContext>,
    options?: ConverterOptions<In>,
  ): ConverterPipe<In, Out> {
    return new ConverterPipe(fn, options).open();
  }

  static newWithChannel<In, Out>(
    channel: ReceiveChannel<In>,
    fn: Convert<In, Out, AttemptContext>,
    options?: ConverterOptions<NoInfer<In>>,
  ): ConverterPipe<In, Out> {
    return new ConverterPipe(fn, options).borrow(channel);
  }

  static newWithPipeline<In, Out>(
    prev: Pipeline<In>,
    fn: Convert<In, Out, AttemptContext>,
    options?: ConverterOptions<NoInfer<In>>,
  ): ConverterPipe<In, Out> {
    return new ConverterPipe(fn, options).follow(prev);
  }

  readonly #calls: ItemCalls<In, Out>;

  private constructor(fn: Convert<In, Out, AttemptContext>, options: ConverterOptions<In> = {}) {
    super(options);
    this.#calls = this.calls(fn, options, options);
  }

  protected override hasRoom(): boolean {
    return this.#calls.hasRoom;
  }

  protected onItem(item: Item<In, Out>): void {
    this.#calls.start(item);
  }
}
