import { checkBoolean, checkFunction, Fifo, refuse } from "@gopipes/channel/internal";
import type { Item } from "../items/item.js";
import type { CallContext } from "../pipeline.js";
import { isThenable } from "./promises.js";
import { isSkip } from "../skip.js";
import type { Stage } from "../runtime/stage.js";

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

interface Setup<In> extends CallOptions {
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

export class Calls<In, Out> implements ItemCalls<In, Out> {
  readonly fn: Setup<In>["fn"];
  readonly context: CallContext;
  readonly isSink: boolean;
  readonly #stage: Stage<In, Out>;
  readonly #concurrency: Concurrency;
  readonly #ordered: boolean;
  /** When ordered: the calls whose results have not been passed on. */
  readonly #line = new Fifo<Call<In, Out>>();
  /** Items that came with no room for them, as when the function sends to its own pipe. */
  readonly #early = new Fifo<Item<In, Out>>();
  #running = 0;

  constructor(stage: Stage<In, Out>, { fn, context, isSink, concurrency = 1, ordered = true }: Setup<In>) {
    const kind = stage.pipe.constructor.name;
    checkFunction(`${kind} fn`, fn);
    const shared = typeof concurrency === "function";
    this.#concurrency = checkConcurrency(`${kind} concurrency`, concurrency);
    this.#ordered = checkBoolean(`${kind} ordered`, ordered);
    this.#stage = stage;
    this.context = context;
    this.isSink = isSink;
    this.fn = shared ? (item) => concurrency(() => stage.status.stop ?? fn(item, context)) : fn;
  }

  /** Behind a slow call, as many results may wait for their turn as there are calls under way. */
  get hasRoom(): boolean {
    const limit = this.#concurrency;
    const width = typeof limit === "number" ? limit : Math.min(limit.concurrency, WIDEST);
    return this.#running < width && this.#line.length < 2 * width;
  }

  start(item: Item<In, Out>): void {
    if (!this.hasRoom) return this.#early.push(item);
    const { fn } = this;
    let result: unknown;
    try {
      result = fn(item.value, this.context);
    } catch (error) {
      if (this.#line.length === 0) return item.drop("error", error);
      result = Promise.reject(error);
    }
    this.accept(item, result);
  }

  /** Takes what the function returned for `item`. */
  accept(item: Item<In, Out>, result: unknown): void {
    if (isThenable(result) || this.#line.length > 0) this.#await(item, result);
    else this.#passOn(item, result);
  }

  #await(item: Item<In, Out>, result: unknown): void {
    const call: Call<In, Out> = { item, state: "running", result: undefined };
    void Promise.resolve(result).then(
      (value) => this.#stage.runner.post(() => this.#settle(call, "returned", value)),
      (error: unknown) => this.#stage.runner.post(() => this.#settle(call, "threw", error)),
    );
    this.#running++;
    if (this.#ordered) this.#line.push(call);
  }

  #settle(call: Call<In, Out>, state: "returned" | "threw", result: unknown): void {
    this.#running--;
    call.state = state;
    call.result = result;
    if (!this.#ordered) this.#conclude(call);
    while (this.#line.length > 0 && this.#line.peek().state !== "running") this.#conclude(this.#line.shift());
    while (this.#early.length > 0 && this.hasRoom && !this.#stage.status.stop)
      this.start(this.#early.shift());
  }

  #conclude({ item, state, result }: Call<In, Out>): void {
    if (state === "threw") item.drop("error", result);
    else this.#passOn(item, result);
  }

  #passOn(item: Item<In, Out>, result: unknown): void {
    if (this.isSink) item.finish();
    else if (isSkip(result)) item.drop("filtered");
    else item.emit(result as Out);
  }
}
