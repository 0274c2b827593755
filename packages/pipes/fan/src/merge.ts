import type { ReceiveChannel } from "@gopipes/channel";
import type { Item, Pipeline, PipeOptions } from "@gopipes/core";
import { OutputPipe, refuse } from "@gopipes/core/author";

type PipelineItem<P> = P extends Pipeline<infer T> ? T : never;
type ChannelItem<C> = C extends ReceiveChannel<infer T> ? T : never;

/**
 * Passes on the items of several inputs, which take turns, until all have ended.
 *
 * @example
 * const packets = MergePipe.newWithPipeline([ipv4, ipv6]);
 */
export class MergePipe<T> extends OutputPipe<T, T> {
  protected static readonly pipeName = "MergePipe";
  protected static readonly pipeOptions = {};

  static newWithChannel<C extends ReceiveChannel<unknown>>(
    channels: readonly C[],
    options?: PipeOptions<ChannelItem<C>>,
  ): MergePipe<ChannelItem<C>> {
    return new MergePipe(options).borrow(...checkList<ReceiveChannel<ChannelItem<C>>>("channels", channels));
  }

  static newWithPipeline<P extends Pipeline<unknown>>(
    prevs: readonly P[],
    options?: PipeOptions<PipelineItem<P>>,
  ): MergePipe<PipelineItem<P>> {
    return new MergePipe(options).follow(...checkList<Pipeline<PipelineItem<P>>>("prevs", prevs));
  }

  private constructor(options?: PipeOptions<T>) {
    super(options, { passesOn: true });
  }

  protected onItem(item: Item<T, T>): void {
    item.emit(item.value);
  }
}

function checkList<E>(name: string, list: readonly unknown[]): E[] {
  return Array.isArray(list) ? (list as E[]) : refuse(`MergePipe ${name}`, "an array", list);
}
