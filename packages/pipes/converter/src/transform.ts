import type { ReceiveChannel } from "@gopipes/channel";
import {
  type CallContext,
  type Item,
  Pipe,
  type Pipeline,
  type PipeOptions,
  type WaitingOn,
} from "@gopipes/core";
import { checkFunction, checkIterable, isEnd, Pull, type Pulled } from "@gopipes/core/author";

export type Transform<In, Out> = (items: AsyncIterable<In>, context: CallContext) => AsyncIterable<Out>;

interface Request<In> {
  readonly resolve: (next: IteratorResult<In, undefined>) => void;
  readonly reject: (reason: unknown) => void;
}

/**
 * A pipe written as an async generator. An item is finished when the generator asks for the next, and
 * is acked along with the values yielded in between. A throw fails the pipe, and a return before the
 * end of the input aborts the pipes before.
 *
 * @example
 * const totals = TransformPipe.newWithPipeline(amounts, async function* (items) {
 *   let total = 0;
 *   for await (const amount of items) yield (total += amount);
 * });
 */
export class TransformPipe<In, Out> extends Pipe<In, Out> {
  protected static readonly pipeName = "TransformPipe";
  protected static readonly pipeOptions = {};

  static new<In, Out>(fn: Transform<In, Out>, options?: PipeOptions<In>): TransformPipe<In, Out> {
    return new TransformPipe(fn, options).open();
  }

  static newWithChannel<In, Out>(
    channel: ReceiveChannel<In>,
    fn: Transform<In, Out>,
    options?: PipeOptions<NoInfer<In>>,
  ): TransformPipe<In, Out> {
    return new TransformPipe(fn, options).borrow(channel);
  }

  static newWithPipeline<In, Out>(
    prev: Pipeline<In>,
    fn: Transform<In, Out>,
    options?: PipeOptions<NoInfer<In>>,
  ): TransformPipe<In, Out> {
    return new TransformPipe(fn, options).follow(prev);
  }

  readonly #fn: Transform<In, Out>;
  readonly #requests: Request<In>[] = [];
  #outputs: Pull<Out> | undefined;
  /** The one item that is held: before the generator has asked for it, and after. */
  #offered: Item<In, Out> | undefined;
  #taken: Item<In, Out> | undefined;
  #inputEnded = false;
  #running = false;
  #returned = false;

  private constructor(fn: Transform<In, Out>, options?: PipeOptions<In>) {
    super(options, { role: "source" });
    this.#fn = checkFunction("TransformPipe fn", fn);
  }

  protected onItem(item: Item<In, Out>): void {
    this.#offered = item;
    this.#answer();
  }

  protected override onInputEnd(): void {
    this.#inputEnded = true;
    this.#answer();
  }

  protected override step(): boolean {
    if (this.#running || this.#returned) return false;
    this.#outputs ??= new Pull(
      checkIterable("The result of TransformPipe's fn", this.#fn(this.#items(), this.context)),
    );
    this.#running = true;
    Promise.resolve(this.#outputs.next()).then(
      (output) => this.act(() => this.#pass(output)),
      (error: unknown) => this.stopped || this.fail(error),
    );
    return false;
  }

  /** A generator that waits for input is thrown into, so that it unwinds and yields nothing more. */
  protected override onRelease(): unknown {
    for (const { reject } of this.#requests.splice(0)) reject(this.context.signal.reason);
    const stopped = this.#outputs?.stop();
    return this.#running ? void stopped?.catch(() => {}) : stopped;
  }

  protected override waitingOn(): WaitingOn {
    return this.#requests.length > 0 ? "input" : "work";
  }

  #items(): AsyncIterable<In> {
    const next = (): Promise<IteratorResult<In, undefined>> =>
      new Promise((resolve, reject) => {
        if (this.stopped) return reject(this.context.signal.reason);
        this.#requests.push({ resolve, reject });
        this.act(() => this.#answer());
      });
    return { [Symbol.asyncIterator]: () => ({ next }) };
  }

  #answer(): void {
    while (this.#requests.length > 0 && !this.stopped) {
      this.#taken?.finish();
      this.#taken = this.#offered;
      this.#offered = undefined;
      if (this.#taken) this.#requests.shift()?.resolve({ done: false, value: this.#taken.value });
      else if (this.#inputEnded) this.#requests.shift()?.resolve({ done: true, value: undefined });
      else return;
    }
  }

  #pass(output: Pulled<Out>): void {
    this.#running = false;
    if (!isEnd(output)) return this.#taken ? this.#taken.emitPart(output) : this.send(output);
    this.#returned = true;
    if (!this.#inputEnded || this.#offered) this.cutInput();
    this.#taken?.finish();
    this.#offered?.drop("aborted");
    this.#taken = this.#offered = undefined;
    this.end();
  }
}
