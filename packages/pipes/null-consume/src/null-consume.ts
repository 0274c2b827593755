import type { ReceiveChannel } from "@gopipes/channel";
import { type Item, type Pipeline, type PipeOptions, SinkPipe } from "@gopipes/core";

/**
 * A sink that acks each item and does nothing with it, for a chain that is run for its effects.
 *
 * @example
 * const report = await NullConsumePipe.newWithPipeline(uploads).done;
 */
export class NullConsumePipe<T> extends SinkPipe<T> {
  protected static readonly pipeName = "NullConsumePipe";
  protected static readonly pipeOptions = {};

  static new<T>(options?: PipeOptions<T>): NullConsumePipe<T> {
    return new NullConsumePipe(options).open();
  }

  static newWithChannel<T>(
    channel: ReceiveChannel<T>,
    options?: PipeOptions<NoInfer<T>>,
  ): NullConsumePipe<T> {
    return new NullConsumePipe(options).borrow(channel);
  }

  static newWithPipeline<T>(prev: Pipeline<T>, options?: PipeOptions<NoInfer<T>>): NullConsumePipe<T> {
    return new NullConsumePipe(options).follow(prev);
  }

  protected onItem(item: Item<T, never>): void {
    item.finish();
  }
}
