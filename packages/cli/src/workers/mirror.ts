import { Channel } from "@gopipes/channel";
import { type Item, Pipe, type Pipeline, type Stats } from "@gopipes/core";
import { survey } from "@gopipes/core/author";
import { middleStage, QUIET } from "./counts.js";
import type { Thread } from "./thread.js";

/**
 * Stands for one of the workers' stages, and passes their lines on. So the summary, the report and the monitor see the
 * chain that one worker would be, and need not know of threads.
 */
export class MirrorPipe extends Pipe<ArrayBuffer, ArrayBuffer> {
  protected static readonly pipeName = "MirrorPipe";

  static newWithPipeline(prev: Pipeline<ArrayBuffer>, threads: readonly Thread[], at: number): MirrorPipe {
    return new MirrorPipe(threads, at).follow(prev);
  }

  /**
   * For a side branch. It is joined to `pipe`, and ends with it, but its channel carries nothing.
   *
   * A pipe's output has one owner, and `tap`, which gives a second, is only for a pipe with no output of its own. So
   * `branch` is what a tap's pipeline is: another channel, with the mark by which core knows `pipe`. Core then goes to
   * the pipe itself, and calls none of the inherited methods, which would not find their private fields.
   */
  static newBeside(pipe: object, threads: readonly Thread[], at: number): MirrorPipe {
    const empty = new Channel<ArrayBuffer>();
    void survey("pipe", [pipe])
      .at(-1)
      ?.drained.then(() => empty.close());
    const branch = Object.create(pipe, { pipelineChan: { value: empty } }) as Pipeline<ArrayBuffer>;
    return MirrorPipe.newWithPipeline(branch, threads, at);
  }

  readonly #threads: readonly Thread[];
  readonly #at: number;

  private constructor(threads: readonly Thread[], at: number) {
    super(QUIET, { dropsWhenFull: threads[0]?.layout?.dropping.includes(at) });
    this.#threads = threads;
    this.#at = at;
  }

  override stats(): Stats {
    return middleStage(this.#threads, this.#at, super.stats());
  }

  protected onItem(item: Item<ArrayBuffer, ArrayBuffer>): void {
    item.emit(item.value);
  }
}
