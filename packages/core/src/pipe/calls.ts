import { checkBoolean, checkFunction, Fifo, refuse } from "@gopipes/channel/internal";
import type { Item } from "../items/item.js";
import type { CallContext } from "../pipeline.js";
import type { Runner } from "../runtime/runner.js";
import type { PlainFunction } from "../runtime/stage.js";
import type { Lifecycle } from "../shutdown/lifecycle.js";
import type { ReadonlyStatus } from "../shutdown/status.js";
import { isSkip } from "../skip.js";
import { isThenable } from "./promises.js";

/** The shape of what `pLimit(n)` returns. */
export interface Limit {
  <R>(call: () => R | PromiseLike<R>): Promise<R>;
  readonly concurrency: number;
}

export type Concurrency = number | Limit;

export interface CallOptions {
  /** How many calls may be under way: a number, 1 by default, or a `p-limit` function that pipes share. */
  readonly concurrency?: Concurrency | undefined;
  /** With `false`, each result leaves as soon as it is there. */
  readonly ordered?: boolean | undefined;
}

/** Calls a function on items, and emits the results. `SKIP` filters an item, and a throw drops it. */
export interface ItemCalls<In, Out> {
  readonly hasRoom: boolean;
  start(item: Item<In, Out>): void;
}

/** What calls use of their stage. */
interface CallsHost {
  readonly runner: Pick<Runner, "post" | "context">;
  readonly status: Pick<ReadonlyStatus, "stop">;
  readonly drops: { readonly failOnError: boolean };
  readonly lifecycle: Pick<Lifecycle, "expectFailure">;
}

interface Setup<In> extends CallOptions {
  /** The pipe's class, for errors. */
  readonly kind: string;
  readonly fn: (item: In, context: CallContext) => unknown;
  readonly context: CallContext;
  /** A sink has no use for the results. */
  readonly isSink: boolean;
}

interface Call<In, Out> {
  readonly item: Item<In, Out>;
  state: "running" | "returned" | "threw";
  result: unknown;
}

export function checkConcurrency(name: string, value: Concurrency): Concurrency {
  const fits = typeof value === "function" ? value.concurrency >= 1 : Number.isInteger(value) && value >= 1;
  return fits ? value : refuse(name, "an integer of 1 or more, or a p-limit function", value);
}

/** Stands in for the width of a shared limit that has none. */
const WIDEST = 1024;

/** In place of a result: the pipe had stopped, or was about to fail, when a shared limit let the call begin. */
const NOT_CALLED = Symbol("not called");

export class Calls<In, Out> implements ItemCalls<In, Out>, PlainFunction<In, Out> {
  readonly fn: Setup<In>["fn"];
  readonly context: CallContext;
  readonly isSink: boolean;
  readonly #host: CallsHost;
  readonly #concurrency: Concurrency;
  readonly #ordered: boolean;
  /** When ordered: the calls whose results have not been passed on. */
  readonly #line = new Fifo<Call<In, Out>>();
  /** Items that came with no room for them, as when the function sends to its own pipe. */
  readonly #early = new Fifo<Item<In, Out>>();
  #running = 0;
  /** A call has thrown, and will fail the pipe once the results before it have been passed on. */
  #failing = false;

  constructor(host: CallsHost, { kind, fn, context, isSink, concurrency = 1, ordered = true }: Setup<In>) {
    checkFunction(`${kind} fn`, fn);
    this.#concurrency = checkConcurrency(`${kind} concurrency`, concurrency);
    this.#ordered = checkBoolean(`${kind} ordered`, ordered);
    this.#host = host;
    this.context = context;
    this.isSink = isSink;
    this.fn =
      typeof concurrency === "function" ? (item) => concurrency(() => this.#callInTurn(fn, item)) : fn;
  }

  /** Behind a slow call, as many results may wait for their turn as there are calls under way. */
  get hasRoom(): boolean {
    const limit = this.#concurrency;
    const width = typeof limit === "number" ? limit : Math.min(limit.concurrency, WIDEST);
    return this.#running < width && this.#line.length < 2 * width && !this.#failing;
  }

  start(item: Item<In, Out>): void {
    if (!this.hasRoom) return this.#early.push(item);
    const { fn } = this;
    let result: unknown;
    try {
      result = fn(item.value, this.context);
    } catch (error) {
      if (this.#line.length === 0) return item.drop("error", error);
      this.#noteThrow();
      result = Promise.reject(error);
    }
    this.accept(item, result);
  }

  /** Takes what the function returned for `item`. */
  accept(item: Item<In, Out>, result: unknown): void {
    if (isThenable(result) || this.#line.length > 0) this.#await(item, result);
    else this.#passOn(item, result);
  }

  /** A shared limit calls this from another pipe's call, and begins the next before this pipe has heard of a throw. */
  async #callInTurn(fn: Setup<In>["fn"], value: In): Promise<unknown> {
    const { status, runner } = this.#host;
    if (status.stop || this.#failing) return NOT_CALLED;
    try {
      return await runner.context.run(fn, value, this.context, undefined);
    } catch (error) {
      this.#noteThrow();
      throw error;
    }
  }

  #await(item: Item<In, Out>, result: unknown): void {
    const call: Call<In, Out> = { item, state: "running", result: undefined };
    void Promise.resolve(result).then(
      (value) => this.#host.runner.post(() => this.#settle(call, "returned", value)),
      (error: unknown) => this.#host.runner.post(() => this.#settle(call, "threw", error)),
    );
    this.#running++;
    if (this.#ordered) this.#line.push(call);
  }

  #settle(call: Call<In, Out>, state: "returned" | "threw", result: unknown): void {
    this.#running--;
    call.state = state;
    call.result = result;
    if (state === "threw") this.#noteThrow();
    if (!this.#ordered) this.#conclude(call);
    while (this.#line.length > 0 && this.#line.peek().state !== "running") this.#conclude(this.#line.shift());
    while (this.#early.length > 0 && this.hasRoom && !this.#host.status.stop) this.start(this.#early.shift());
  }

  #noteThrow(): void {
    if (this.#failing || !this.#host.drops.failOnError) return;
    this.#failing = true;
    this.#host.lifecycle.expectFailure();
  }

  #conclude({ item, state, result }: Call<In, Out>): void {
    if (state === "threw") item.drop("error", result);
    else if (typeof result !== "symbol" || result !== NOT_CALLED) this.#passOn(item, result);
  }

  #passOn(item: Item<In, Out>, result: unknown): void {
    if (this.isSink) item.finish();
    else if (isSkip(result)) item.drop("filtered");
    else item.emit(result as Out);
  }
}
