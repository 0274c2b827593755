import type { ReceiveChannel } from "@gopipes/channel";
import { type Item, Pipe, type Pipeline, type PipeOptions } from "@gopipes/core";

/**
 * Passes an item only if a receiver is waiting, and otherwise drops it as `skipped`. It never holds
 * its sender back.
 *
 * @example
 * for await (const frame of AsyncSkipPipe.newWithPipeline(camera)) await draw(frame);
 */
export class AsyncSkipPipe<T> extends Pipe<T, T> {
  protected static readonly pipeName = "AsyncSkipPipe";
  protected static readonly pipeOptions = {};

  static new<T>(options?: PipeOptions<T>): AsyncSkipPipe<T> {
    return new AsyncSkipPipe<T>(options).open();
  }

  static newWithChannel<T>(channel: ReceiveChannel<T>, options?: PipeOptions<NoInfer<T>>): AsyncSkipPipe<T> {
    return new AsyncSkipPipe<T>(options).borrow(channel);
  }

  static newWithPipeline<T>(prev: Pipeline<T>, options?: PipeOptions<NoInfer<T>>): AsyncSkipPipe<T> {
    return new AsyncSkipPipe<T>(options).follow(prev);
  }

  protected onItem(item: Item<T, T>): void {
    if (this.wanted) item.emit(item.value);
    else item.drop("skipped");
  }
}
