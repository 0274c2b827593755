import type { ReceiveChannel } from "@gopipes/channel";
import { type CallContext, type Item, Pipe, type Pipeline, type PipeOptions } from "@gopipes/core";
import {
  checkFunction,
  checkIterable,
  isEnd,
  isThenable,
  Pull,
  type Pulled,
  refuse,
} from "@gopipes/core/author";

type Parts<Out> = Iterable<Out | PromiseLike<Out>> | AsyncIterable<Out>;

export type Expand<In, Out> = (item: In, context: CallContext) => Parts<Out> | PromiseLike<Parts<Out>>;

/**
 * Turns each item into any number of values. It asks for the next value only when the last has left.
 *
 * @example
 * const words = FlatMapPipe.newWithPipeline(lines, (line) => line.split(" "));
 */
export class FlatMapPipe<In, Out> extends Pipe<In, Out> {
  protected static readonly pipeName = "FlatMapPipe";
  protected static readonly pipeOptions = {};

  static new<In, Out>(fn: Expand<In, Out>, options?: PipeOptions<In>): FlatMapPipe<In, Out> {
    return new FlatMapPipe(fn, options).open();
  }

  static newWithChannel<In, Out>(
    channel: ReceiveChannel<In>,
    fn: Expand<In, Out>,
    options?: PipeOptions<NoInfer<In>>,
  ): FlatMapPipe<In, Out> {
    return new FlatMapPipe(fn, options).borrow(channel);
  }

  static newWithPipeline<In, Out>(
    prev: Pipeline<In>,
    fn: Expand<In, Out>,
    options?: PipeOptions<NoInfer<In>>,
  ): FlatMapPipe<In, Out> {
    return new FlatMapPipe(fn, options).follow(prev);
  }

  readonly #fn: Expand<In, Out>;
  #current: { readonly item: Item<In, Out>; readonly parts: Pull<Out> } | undefined;
  #waiting = false;

  private constructor(fn: Expand<In, Out>, options?: PipeOptions<In>) {
    super(options);
    this.#fn = checkFunction("FlatMapPipe fn", fn);
  }

  protected onItem(item: Item<In, Out>): void {
    const parts = this.#fn(item.value, this.context);
    // One value is the usual case in decoding, and needs no iterator.
    if (Array.isArray(parts) && parts.length === 1 && !isThenable(parts[0])) item.emit(parts[0] as Out);
    else this.#then(item, parts, (iterable) => this.#begin(item, iterable));
  }

  protected override step(): boolean {
    if (!this.#current || this.#waiting) return false;
    const { item, parts } = this.#current;
    this.#guard(item, () => this.#then(item, parts.next(), (part) => this.#pass(item, part)));
    return true;
  }

  /** An iterator that is in the middle of `next()` may never get to its clean-up, so that is not awaited. */
  protected override onRelease(): unknown {
    const stopped = this.#current?.parts.stop();
    return this.#waiting ? void stopped?.catch(() => {}) : stopped;
  }

  #begin(item: Item<In, Out>, parts: Parts<Out>): void {
    const name = "The result of FlatMapPipe's fn";
    if (typeof parts === "string")
      refuse(name, "an iterable other than a string (wrap it in an array)", parts);
    this.#current = { item, parts: new Pull(checkIterable(name, parts)) };
  }

  #pass(item: Item<In, Out>, part: Pulled<Out>): void {
    if (!isEnd(part)) return item.emitPart(part);
    this.#current = undefined;
    item.finish();
  }

  /** Calls `next` with `result`, at once unless that is a promise. */
  #then<R>(item: Item<In, Out>, result: R | PromiseLike<R>, next: (result: R) => void): void {
    if (!isThenable(result)) return next(result);
    this.#waiting = true;
    const resume = (change: () => void): void =>
      this.act(() => {
        this.#waiting = false;
        this.#guard(item, change);
      });
    result.then(
      (value) => resume(() => next(value)),
      (error: unknown) => resume(() => this.#giveUp(item, error)),
    );
  }

  #guard(item: Item<In, Out>, change: () => void): void {
    try {
      change();
    } catch (error) {
      this.#giveUp(item, error);
    }
  }

  #giveUp(item: Item<In, Out>, error: unknown): void {
    this.#current?.parts.stop().catch(() => {});
    this.#current = undefined;
    item.drop("error", error);
  }
}
