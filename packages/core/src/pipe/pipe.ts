// The three shapes that a pipe can have: with an output, with an input, or with both.
import type { ReceiveChannel, SendChannel } from "@gopipes/channel";
import { Loop, type Receipt } from "@gopipes/channel/internal";
import { STAGE } from "../graph/find.js";
import type { HeldItem, Item } from "../items/item.js";
import { deliveryOf, joinReceipts } from "../items/receipts.js";
import type { Delivery, Pipeline, PipeOptions } from "../pipeline.js";
import { BasePipe } from "./base-pipe.js";
import type { PipeTraits } from "./traits.js";

/**
 * A pipe with an output. Extend it directly for one that reads other pipes but has no `inChan`, as a merge
 * does.
 */
export abstract class OutputPipe<In, Out>
  extends BasePipe<In, Out>
  implements Pipeline<Out>, AsyncIterable<Out>
{
  get outChan(): ReceiveChannel<Out> {
    return this[STAGE].outlet.channel;
  }

  get pipelineChan(): ReceiveChannel<Out> {
    return this.outChan;
  }

  /**
   * Acks each item when the loop comes back for the next. If the loop is left early, its current item gets a
   * nak and the chain is aborted.
   */
  [Symbol.asyncIterator](): AsyncIterableIterator<Out> {
    return new Loop(this[STAGE].outlet.conduit, { onBreak: () => this.abort() });
  }

  /** As `for await`, but each item waits for its `ack()`, `nak()` or `reject()`. */
  deliveries(): AsyncIterableIterator<Delivery<Out>> {
    return new Loop<Out, Delivery<Out>>(this[STAGE].outlet.conduit, {
      wrap: deliveryOf,
      onBreak: () => this.abort(),
    });
  }

  /** Whether a value emitted now would leave at once. */
  protected get wanted(): boolean {
    return this[STAGE].outlet.wanted;
  }

  /** Takes in an item of the pipe's own making. Call it from a hook, or from `act`. */
  protected admit<V extends In>(value: V): Item<V, Out> {
    const { ledger, runner } = this[STAGE];
    const item = runner.running ? ledger.open(value, undefined) : ledger.openApart(value, undefined);
    return item as Item<In, Out> as Item<V, Out>;
  }

  /**
   * Counts values of the pipe's own making that needed no `Item`: those that it has finished with at once,
   * and those that it has filtered. `onDrop` does not hear of the filtered ones.
   */
  protected countUnheld(processed: number, filtered: number): void {
    this[STAGE].ledger.tally(processed, filtered);
  }

  /** Says that a source has no more items to admit. */
  protected end(): void {
    this[STAGE].lifecycle.endSource();
  }
}

/**
 * A pipe with no input. It makes its items in `step`, or when they happen.
 *
 * @example
 * class Countdown extends SourcePipe<number> {
 *   #left = 3;
 *   static new() { return new Countdown().open(); }
 *   protected override step() {
 *     if (this.#left === 0) this.end();
 *     if (this.#left === 0 || this.closing || !this.wanted) return false;
 *     this.produce(this.#left--);
 *     return true;
 *   }
 * }
 */
export abstract class SourcePipe<Out> extends OutputPipe<Out, Out> {
  protected constructor(options?: PipeOptions<Out>, { grace }: Pick<PipeTraits, "grace"> = {}) {
    super(options, { role: "source", grace });
  }

  /** Admits a value and emits it, in one quick step. Call it from a hook, or from `act`. */
  protected produce(value: Out): void {
    const { outlet, ledger } = this[STAGE];
    if (!outlet.wanted || outlet.ended) return this.admit(value).emit(value);
    ledger.tally(1, 0);
    outlet.hand(value, undefined);
  }

  /** Ends the source where it is. Override it to finish first what is under way. */
  protected override onClose(): void {
    this.end();
  }
}

/**
 * A pipe with an input and an output.
 *
 * @example
 * class UpperCase extends Pipe<string, string> {
 *   static newWithPipeline(prev: Pipeline<string>) { return new UpperCase().follow(prev); }
 *   protected onItem(item: Item<string, string>) { item.emit(item.value.toUpperCase()); }
 * }
 */
export abstract class Pipe<In, Out> extends OutputPipe<In, Out> {
  get inChan(): SendChannel<In> {
    return this.input as unknown as SendChannel<In>;
  }

  /** An item has come. If this throws while the pipe still holds it, it is dropped as an `error`. */
  protected abstract onItem(item: Item<In, Out>): void;

  /** Finishes all of `items` by sending one value in their place. Call it from a hook, or from `act`. */
  protected emitFor(items: readonly Item<In, Out>[], value: Out): void {
    const members = items as readonly HeldItem<In, Out>[];
    if (this.stopped || !members.every((item) => item.mayAct())) return;
    const receipts: Receipt[] = [];
    for (const item of members) {
      const receipt = item.seal();
      if (receipt) receipts.push(receipt);
    }
    this[STAGE].outlet.send(value, joinReceipts(receipts), [...members]);
  }

  /** Sends a value that stands for no item, such as a repeat. Call it from a hook, or from `act`. */
  protected send(value: Out, onSettled?: Receipt): void {
    const { outlet, acks } = this[STAGE];
    if (this.stopped) onSettled?.("nak");
    else outlet.send(value, onSettled && acks.issue(onSettled, undefined), []);
  }
}

/**
 * A pipe with no output. It calls `finish` on each item once that is safe.
 *
 * @example
 * class Print extends SinkPipe<string> {
 *   static newWithPipeline(prev: Pipeline<string>) { return new Print().follow(prev); }
 *   protected onItem(item: Item<string, never>) { console.log(item.value); item.finish(); }
 * }
 */
export abstract class SinkPipe<In> extends BasePipe<In, never> {
  get inChan(): SendChannel<In> {
    return this.input as unknown as SendChannel<In>;
  }

  /** An item has come. If this throws while the pipe still holds it, it is dropped as an `error`. */
  protected abstract onItem(item: Item<In, never>): void;
}
