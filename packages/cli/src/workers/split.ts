import { type Item, Pipe, type Pipeline, type Stats, type WaitingOn } from "@gopipes/core";
import { lastStage, QUIET } from "./counts.js";
import { RecordReader } from "./records.js";
import type { Thread } from "./thread.js";

/** Sends each of the workers' lines by itself, with no copy. It has the name and the counts of their last stage. */
export class SplitPipe extends Pipe<ArrayBuffer, Uint8Array> {
  protected static readonly pipeName = "SplitPipe";

  static newWithPipeline(prev: Pipeline<ArrayBuffer>, threads: readonly Thread[], at: number): SplitPipe {
    return new SplitPipe(threads, at).follow(prev);
  }

  readonly #threads: readonly Thread[];
  readonly #at: number;
  #current: { readonly item: Item<ArrayBuffer, Uint8Array>; readonly lines: RecordReader } | undefined;

  private constructor(threads: readonly Thread[], at: number) {
    super(QUIET);
    this.#threads = threads;
    this.#at = at;
  }

  override stats(): Stats {
    return lastStage(this.#threads, this.#at, super.stats());
  }

  protected onItem(item: Item<ArrayBuffer, Uint8Array>): void {
    this.#current = { item, lines: new RecordReader(item.value) };
  }

  protected override step(): boolean {
    if (!this.#current || !this.wanted) return false;
    const { item, lines } = this.#current;
    do {
      const { records, start, end } = lines.next();
      item.emitPart(new Uint8Array(records, start, end - start));
    } while (!lines.isAtEnd && this.wanted && !this.shouldYield());
    if (lines.isAtEnd) {
      this.#current = undefined;
      item.finish();
    }
    return true;
  }

  protected override waitingOn(): WaitingOn | undefined {
    return this.held > 0 ? "output" : undefined;
  }
}
