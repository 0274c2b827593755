import type { ReceiveChannel } from "@gopipes/channel";
import { type Item, Pipe, type Pipeline, type PipeOptions } from "@gopipes/core";
import { checkFunction, shown } from "@gopipes/core/author";

/**
 * Changes the type of its items, and nothing else. With a guard, an item that fails it is dropped as an
 * `error`. With none, the change is unchecked, as a cast is.
 *
 * @example
 * const names = TypeConverterPipe.newWithPipeline(values, (value) => typeof value === "string");
 */
export class TypeConverterPipe<In, Out> extends Pipe<In, Out> {
  protected static readonly pipeName = "TypeConverterPipe";
  protected static readonly pipeOptions = {};

  static new<In, Out extends In>(
    guard: (item: In) => item is Out,
    options?: PipeOptions<NoInfer<In>>,
  ): TypeConverterPipe<In, Out>;
  static new<In, Out = In>(guard?: undefined, options?: PipeOptions<NoInfer<In>>): TypeConverterPipe<In, Out>;
  static new<In, Out>(guard?: (item: In) => boolean, options?: PipeOptions<In>): TypeConverterPipe<In, Out> {
    return new TypeConverterPipe<In, Out>(guard, options).open();
  }

  static newWithChannel<In, Out extends In>(
    channel: ReceiveChannel<In>,
    guard: (item: In) => item is Out,
    options?: PipeOptions<NoInfer<In>>,
  ): TypeConverterPipe<In, Out>;
  static newWithChannel<In, Out = In>(
    channel: ReceiveChannel<In>,
    guard?: undefined,
    options?: PipeOptions<NoInfer<In>>,
  ): TypeConverterPipe<In, Out>;
  static newWithChannel<In, Out>(
    channel: ReceiveChannel<In>,
    guard?: (item: In) => boolean,
    options?: PipeOptions<In>,
  ): TypeConverterPipe<In, Out> {
    return new TypeConverterPipe<In, Out>(guard, options).borrow(channel);
  }

  static newWithPipeline<In, Out extends In>(
    prev: Pipeline<In>,
    guard: (item: In) => item is Out,
    options?: PipeOptions<NoInfer<In>>,
  ): TypeConverterPipe<In, Out>;
  static newWithPipeline<In, Out = In>(
    prev: Pipeline<In>,
    guard?: undefined,
    options?: PipeOptions<NoInfer<In>>,
  ): TypeConverterPipe<In, Out>;
  static newWithPipeline<In, Out>(
    prev: Pipeline<In>,
    guard?: (item: In) => boolean,
    options?: PipeOptions<In>,
  ): TypeConverterPipe<In, Out> {
    return new TypeConverterPipe<In, Out>(guard, options).follow(prev);
  }

  readonly #accepts: (item: In) => boolean;

  private constructor(guard: ((item: In) => boolean) | undefined, options?: PipeOptions<In>) {
    super(options);
    this.#accepts = guard === undefined ? () => true : checkFunction("TypeConverterPipe guard", guard);
  }

  protected onItem(item: Item<In, Out>): void {
    if (this.#accepts(item.value)) item.emit(item.value as unknown as Out);
    else item.drop("error", new TypeError(`the guard refused ${shown(item.value)}`));
  }
}
