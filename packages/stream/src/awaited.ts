import { Channel } from "@gopipes/channel";
import type { Item, Pipeline, PipeOptions } from "@gopipes/core";
import { OutputPipe } from "@gopipes/core/author";
import { abandon } from "./sources.js";

/** Keeps the place in a chain of a pipe whose factory is async, and then passes its items on. */
export class AwaitedPipe<T> extends OutputPipe<T, T> {
  /** `prev` is what the factory was given. It is closed if the factory fails. */
  static of<T>(
    making: Promise<Pipeline<T>>,
    prev: Pipeline<unknown>,
    options: PipeOptions<T>,
  ): AwaitedPipe<T> {
    const pipe = new AwaitedPipe<T>(options, { passesOn: true });
    // Until the pipe is made, an empty input keeps the chain from ending, however it is stopped.
    const standIn = new Channel<T>();
    const joined = making.then(
      (made) => pipe.#join(made, standIn),
      (error: unknown) => {
        pipe.fail(error);
        return abandon(prev);
      },
    );
    return pipe.follow({ pipelineChan: standIn, close: () => joined, abort: () => joined });
  }

  protected onItem(item: Item<T, T>): void {
    item.emit(item.value);
  }

  async #join(made: Pipeline<T>, standIn: Channel<T>): Promise<void> {
    if (this.stopped) return abandon(made);
    this.act(() => {
      standIn.close();
      this.follow(made);
      if (this.closing) void this.close({ timeout: Infinity });
    });
  }
}
