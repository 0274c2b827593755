import type { ReceiveChannel } from "@gopipes/channel";
import { type Item, Pipe, type Pipeline, type PipeOptions } from "@gopipes/core";
import { checkFunction, shown } from "@gopipes/core/author";

type Guard<In, Out> = (item: In) => item is In & Out;

/**
 * Changes the type of its items, and nothing else. With a guard, an item that fails it is dropped as an
 * `error`. With none, the change is unchecked, as a cast is.
 *
 * @example
 * const names = TypeConverterPipe.newWithPipeline(values, (value) => typeof value === "string");
 */
export class TypeConverterPipe<In, Out> extends Pipe<In, Out> {
  static new<In, Out = In>(guard?: Guard<In, Out>, options?: PipeOptions<In>): TypeConverterPipe<In, Out> {
    return new TypeConverterPipe<In, Out>(guard, options).open();
  }

  static newWithChannel<In, Out = In>(
    channel: ReceiveChannel<In>,
    guard?: Guard<In, Out>,
    options?: PipeOptions<In>,
  ): TypeConverterPipe<In, Out> {
    return new TypeConverterPipe<In, Out>(guard, options).borrow(channel);
  }

  static newWithPipeline<In, Out = In>(
    prev: Pipeline<In>,
    guard?: Guard<In, Out>,
    options?: PipeOptions<In>,
  ): TypeConverterPipe<In, Out> {
    return new TypeConverterPipe<In, Out>(guard, options).follow(prev);
  }

  readonly #accepts: (item: In) => boolean;

  private constructor(guard: Guard<In, Out> | undefined, options?: PipeOptions<In>) {
    super(options);
    this.#accepts = guard === undefined ? () => true : checkFunction("TypeConverterPipe guard", guard);
  }

  protected onItem(item: Item<In, Out>): void {
    if (this.#accepts(item.value)) item.emit(item.value as unknown as Out);
    else item.drop("error", new TypeError(`the guard refused ${shown(item.value)}`));
  }
}
