import type { ReceiveChannel } from "@gopipes/channel";
import type { Pipeline } from "@gopipes/core";
import { type OwnOptionNames, type QueueOptions, QueuePipe } from "@gopipes/core/author";

export type BufferOptions<T> = QueueOptions<T>;

/**
 * Queues up to `size` items, first in, first out.
 *
 * @example
 * const queued = BufferPipe.newWithPipeline(events, 1_000, { overflow: "drop-oldest" });
 */
export class BufferPipe<T> extends QueuePipe<T> {
  protected static readonly pipeName = "BufferPipe";
  protected static readonly pipeOptions: OwnOptionNames<BufferOptions<never>> = {
    overflow: true,
    maxBytes: true,
  };

  static new<T>(size: number, options?: BufferOptions<T>): BufferPipe<T> {
    return new BufferPipe(size, options).open();
  }

  static newWithChannel<T>(
    channel: ReceiveChannel<T>,
    size: number,
    options?: BufferOptions<NoInfer<T>>,
  ): BufferPipe<T> {
    return new BufferPipe(size, options).borrow(channel);
  }

  static newWithPipeline<T>(
    prev: Pipeline<T>,
    size: number,
    options?: BufferOptions<NoInfer<T>>,
  ): BufferPipe<T> {
    return new BufferPipe(size, options).follow(prev);
  }
}
