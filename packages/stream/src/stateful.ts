import {
  type CallContext,
  type Item,
  type ItemCalls,
  Pipe,
  type Pipeline,
  type PipeOptions,
} from "@gopipes/core";
import type { OperatorOptions } from "./options.js";
import { withinGrace } from "./within-grace.js";

export interface MapWithOptions<in T, in State> extends OperatorOptions<T> {
  /** Called once for each state when the stream ends. The default is the state's own `Symbol.asyncDispose` or `Symbol.dispose`. */
  readonly dispose?: ((state: State) => unknown) | undefined;
}

export interface Work<T, State> {
  readonly setup: (context: CallContext) => State | PromiseLike<State>;
  readonly fn: (item: T, state: State, context: CallContext) => unknown;
}

/** A converter whose calls each have a state to themselves. One is set up only when all the others are in use. */
export class StatefulPipe<T, State> extends Pipe<T, unknown> {
  static after<T, State>(
    prev: Pipeline<T>,
    work: Work<T, State>,
    options: MapWithOptions<T, State> & PipeOptions<T>,
  ): StatefulPipe<T, State> {
    return new StatefulPipe(work, options).follow(prev);
  }

  readonly #work: Work<T, State>;
  readonly #dispose: (state: State) => unknown;
  readonly #calls: ItemCalls<T, unknown>;
  readonly #idle: State[] = [];
  readonly #underWay = new Set<Promise<unknown>>();
  readonly #failsOnError: boolean;
  #released = false;
  #begun = 0;
  /** The place of the call that is about to fail the pipe. Later items that were still being set up get no call. */
  #failedAt = Infinity;

  private constructor(work: Work<T, State>, options: MapWithOptions<T, State> & PipeOptions<T>) {
    super(options);
    this.#work = work;
    this.#failsOnError = options.onError === "fail";
    this.#dispose = options.dispose ?? disposeItself;
    this.#calls = this.calls((value) => {
      const call = this.#call(value).finally(() => this.#underWay.delete(call));
      this.#underWay.add(call);
      return call;
    }, options);
  }

  protected override hasRoom(): boolean {
    return this.#calls.hasRoom;
  }

  protected onItem(item: Item<T, unknown>): void {
    this.#calls.start(item);
  }

  /** A call that ignores its signal is not waited for long. It disposes of its state when it does return. */
  protected override async onRelease(): Promise<void> {
    await withinGrace(Promise.allSettled(this.#underWay));
    this.#released = true;
    const disposals = this.#idle.splice(0).map(async (state) => await this.#dispose(state));
    await Promise.allSettled(disposals);
    await Promise.all(disposals);
  }

  async #call(value: T): Promise<unknown> {
    const place = this.#begun++;
    const state = this.#idle.length > 0 ? (this.#idle.pop() as State) : await this.#setUp();
    try {
      return this.stopped || place > this.#failedAt
        ? undefined
        : await this.#work.fn(value, state, this.context);
    } catch (error) {
      if (this.#failsOnError) this.#failedAt = Math.min(place, this.#failedAt);
      throw error;
    } finally {
      if (this.#released) await this.#disposeLate(state);
      else this.#idle.push(state);
    }
  }

  /** Its failure is the pipe's, not the item's, which is therefore delivered again. */
  async #setUp(): Promise<State> {
    try {
      return await this.#work.setup(this.context);
    } catch (error) {
      this.act(() => this.stopped || this.fail(error));
      throw error;
    }
  }

  async #disposeLate(state: State): Promise<void> {
    try {
      await this.#dispose(state);
    } catch (error) {
      this.fail(error);
    }
  }
}

function disposeItself(state: unknown): unknown {
  const disposable = Object(state) as Partial<AsyncDisposable & Disposable>;
  return (disposable[Symbol.asyncDispose] ?? disposable[Symbol.dispose])?.call(state);
}
