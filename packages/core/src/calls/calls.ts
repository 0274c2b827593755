// A user's function, called on a stage's items. Each option that is given puts one more function around it:
// from the inside out, a timeout, retries, a shared limit, and the turns of a key. So an option that is not
// given costs nothing, and an item keeps its slot and its key's turn between its attempts.
import { checkFunction, Fifo } from "@gopipes/channel/internal";
import type { Item } from "../items/item.js";
import { keyReader } from "../key.js";
import { isThenable } from "../pipe/promises.js";
import type { CallContext } from "../pipeline.js";
import type { Runner } from "../runtime/runner.js";
import type { PlainFunction } from "../runtime/diversion.js";
import { isSkip } from "../skip.js";
import { Gate, type GateHost, NOT_CALLED } from "./gate.js";
import { KeyTurns } from "./key-turns.js";
import type { AttemptContext, Callee, CallOptions, CallPolicy } from "./options.js";
import { checkCallOptions, checkCallPolicy } from "./options.js";
import { Retries } from "./retries.js";
import { SharedLimit } from "./shared-limit.js";
import { Timeouts, type TimeoutsHost } from "./timeouts.js";

/** Calls a function on items, and emits the results. `SKIP` filters an item, and a throw drops it. */
export interface ItemCalls<In, Out> {
  readonly hasRoom: boolean;
  start(item: Item<In, Out>): void;
}

/** What calls use of their stage. */
type CallsHost = GateHost &
  TimeoutsHost & {
    readonly runner: Pick<Runner, "post" | "postQuietly" | "wake">;
    readonly outlet: { readonly backedUp: boolean };
  };

interface Setup<In> {
  /** The pipe's class, for errors. */
  readonly kind: string;
  readonly fn: Callee<In>;
  readonly context: AttemptContext;
  /** A sink has no use for the results. */
  readonly isSink: boolean;
  readonly options: CallOptions;
  readonly policy: CallPolicy<In>;
}

interface Call<In, Out> {
  readonly item: Item<In, Out>;
  state: "running" | "returned" | "threw";
  result: unknown;
}

const MAX_WAITING = 1024;

export class Calls<In, Out> implements ItemCalls<In, Out>, PlainFunction<In, Out> {
  readonly fn: (item: In, context: CallContext) => unknown;
  readonly context: AttemptContext;
  readonly isSink: boolean;
  readonly retries: Retries<In> | undefined;
  readonly #host: CallsHost;
  readonly #gate: Gate;
  readonly #turns: KeyTurns<In> | undefined;
  readonly #limit: number | SharedLimit<In>;
  readonly #maxWaiting: number;
  readonly #ordered: boolean;
  /** The calls whose results have not been passed on. Unless they are ordered, they join it as they end. */
  readonly #line = new Fifo<Call<In, Out>>();
  /** Items that came with no room for them, as when the function sends to its own pipe. */
  readonly #early = new Fifo<Item<In, Out>>();
  #unsettled = 0;
  #moveOnQueued = false;
  /** An item in the line was never called, so no result after it may leave. */
  #gap = false;

  constructor(host: CallsHost, { kind, fn, context, isSink, options, policy }: Setup<In>) {
    checkFunction(`${kind} fn`, fn);
    checkCallOptions(kind, options);
    checkCallPolicy(kind, policy);
    const { concurrency = 1, ordered = true } = options;
    const { key, maxWaiting = MAX_WAITING, timeout = Infinity, retry } = policy;
    const gate = (this.#gate = new Gate(host));
    this.#host = host;
    this.#ordered = ordered;
    this.#maxWaiting = key ? maxWaiting : 0;
    this.context = context;
    this.isSink = isSink;

    if (timeout !== Infinity) fn = new Timeouts(host, fn, timeout).call;
    if (retry !== undefined) fn = (this.retries = new Retries(host, gate, fn, retry)).call;
    if (typeof concurrency === "number") this.#limit = concurrency;
    else
      fn = (this.#limit = new SharedLimit(gate, fn, concurrency, () => host.runner.post(this.#moveOn))).call;
    if (key) fn = (this.#turns = new KeyTurns(gate, fn, keyReader(kind, key))).call;
    this.fn = fn as typeof this.fn;
  }

  /** Behind a slow call, as many results may wait for their turn as there are calls under way. */
  get hasRoom(): boolean {
    const limit = this.#limit;
    const width = typeof limit === "number" ? limit : limit.width;
    if (this.#gate.failing || this.#line.length >= 2 * width + this.#maxWaiting) return false;
    if (this.#turns === undefined) return this.#unsettled < width;
    const { busy } = this.#turns;
    return busy < width && this.#unsettled - busy < this.#maxWaiting;
  }

  start(item: Item<In, Out>): void {
    if (!this.hasRoom) return this.#early.push(item);
    const { fn } = this;
    let result: unknown;
    try {
      result = fn(item.value, this.context);
    } catch (error) {
      return this.acceptError(item, error);
    }
    this.accept(item, result);
  }

  accept(item: Item<In, Out>, result: unknown): void {
    if (isThenable(result) || this.#line.length > 0) this.#await(item, result);
    else this.#passOn(item, result);
  }

  acceptError(item: Item<In, Out>, error: unknown): void {
    if (this.#line.length === 0) return item.drop("error", error);
    this.#gate.noteThrow();
    this.#await(item, Promise.reject(error));
  }

  #await(item: Item<In, Out>, result: unknown): void {
    const call: Call<In, Out> = { item, state: "running", result: undefined };
    void Promise.resolve(result).then(
      (value) => this.#settle(call, "returned", value),
      (error: unknown) => this.#settle(call, "threw", error),
    );
    this.#unsettled++;
    if (this.#ordered) this.#line.push(call);
  }

  #settle(call: Call<In, Out>, state: "returned" | "threw", result: unknown): void {
    const { runner, outlet } = this.#host;
    this.#unsettled--;
    call.state = state;
    call.result = result;
    if (!this.#ordered) this.#line.push(call);
    if (state === "threw") this.#gate.noteThrow();
    if (!this.#moveOnQueued) runner.postQuietly(this.#moveOn);
    this.#moveOnQueued = true;
    const isValue = state === "returned" && !isSkip(result) && !isNotCalled(result);
    // A value that could only queue behind others does not wake the stage: the reader will, for all of them at once.
    if (!isValue || !outlet.backedUp) runner.wake();
  }

  readonly #moveOn = (): void => {
    this.#moveOnQueued = false;
    while (this.#line.length > 0 && this.#line.peek().state !== "running") this.#conclude(this.#line.shift());
    while (this.#early.length > 0 && this.hasRoom && !this.#host.status.stop) this.start(this.#early.shift());
  };

  /** An item that is not concluded stays held, and is given up with the rest when the pipe stops. */
  #conclude({ item, state, result }: Call<In, Out>): void {
    if (state === "threw") item.drop("error", result);
    else if (isNotCalled(result)) this.#gap = this.#ordered;
    else if (!this.#gap) this.#passOn(item, result);
  }

  #passOn(item: Item<In, Out>, result: unknown): void {
    if (this.isSink) item.finish();
    else if (isSkip(result)) item.drop("filtered");
    else item.emit(result as Out);
  }
}

function isNotCalled(result: unknown): boolean {
  return typeof result === "symbol" && result === NOT_CALLED;
}
