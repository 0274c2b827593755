import type { ReceiveChannel } from "@gopipes/channel";
import { type Item, Pipe, type Pipeline, type PipeOptions } from "@gopipes/core";
import type { CallContext, CallOptions, ItemCalls, SKIP } from "@gopipes/core";

export type Convert<In, Out> = (
  item: In,
  context: CallContext,
) => Out | typeof SKIP | PromiseLike<Out | typeof SKIP>;

export interface ConverterOptions<In> extends PipeOptions<In>, CallOptions {}

/**
 * Turns each item into another with a function, sync or async. `SKIP` filters, and a throw drops the item.
 *
 * @example
 * const pages = ConverterPipe.newWithPipeline(urls, (url, { signal }) => fetch(url, { signal }), { concurrency: 8 });
 */
export class ConverterPipe<In, Out> extends Pipe<In, Out> {
  static new<In, Out>(fn: Convert<In, Out>, options?: ConverterOptions<In>): ConverterPipe<In, Out> {
    return new ConverterPipe(fn, options).open();
  }

  static newWithChannel<In, Out>(
    channel: ReceiveChannel<In>,
    fn: Convert<In, Out>,
    options?: ConverterOptions<NoInfer<In>>,
  ): ConverterPipe<In, Out> {
    return new ConverterPipe(fn, options).borrow(channel);
  }

  static newWithPipeline<In, Out>(
    prev: Pipeline<In>,
    fn: Convert<In, Out>,
    options?: ConverterOptions<NoInfer<In>>,
  ): ConverterPipe<In, Out> {
    return new ConverterPipe(fn, options).follow(prev);
  }

  readonly #calls: ItemCalls<In, Out>;

  private constructor(fn: Convert<In, Out>, options: ConverterOptions<In> = {}) {
    super(options);
    this.#calls = this.calls(fn, options);
  }

  protected override hasRoom(): boolean {
    return this.#calls.hasRoom;
  }

  protected onItem(item: Item<In, Out>): void {
    this.#calls.start(item);
  }
}
