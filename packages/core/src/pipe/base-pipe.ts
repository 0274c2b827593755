/// <reference lib="esnext.disposable" preserve="true" />
import { type Clock, type ReceiveChannel, type SendChannel, systemClock } from "@gopipes/channel";
import * as check from "@gopipes/channel/internal";
import { Calls, type ItemCalls } from "../calls/calls.js";
import type { AttemptContext, CallOptions, CallPolicy } from "../calls/options.js";
import { DROPS_WHEN_FULL, FIRST_STAGE, refuseFirstVersion, STAGE } from "../graph/find.js";
import { reportOn } from "../graph/report.js";
import type {
  CallContext,
  CloseOptions,
  Pipeline,
  PipeOptions,
  Report,
  ReportOptions,
  Stats,
  WaitingOn,
} from "../pipeline.js";
import { countsOf, stateOf } from "../runtime/counts.js";
import type { Hooks } from "../runtime/hooks.js";
import { borrowedInput, checkPipeline, type Input, ownInput } from "../runtime/inputs.js";
import type { Runner } from "../runtime/runner.js";
import { Stage } from "../runtime/stage.js";
import { abortChain } from "../shutdown/abort.js";
import { CLOSE_TIMEOUT, closeChain } from "../shutdown/close.js";
import { type Alarm, createAlarm } from "./alarm.js";
import { checkPipeOptions } from "./check-options.js";
import { CheckedChannel, serve } from "./control.js";
import { kindOf, ownOptionsOf } from "./kind.js";
import { watched } from "./promises.js";
import type { PipeTraits } from "./traits.js";

/** A constant, since it is called for every item, and an import is looked up at each call. */
const sliceIsOver = check.shouldYield;

/**
 * What every pipe has. Extend `Pipe`, `SourcePipe` or `SinkPipe`.
 *
 * A constructor only checks and stores its arguments. The static factory then starts the pipe with
 * `open`, `borrow` or `follow`, so a bad argument leaves `prev` untouched. The hooks never run inside
 * one another; code that runs later, from a promise or an event, runs inside `act`, so that it never overlaps a hook.
 */
export abstract class BasePipe<In, Out> implements AsyncDisposable {
  /** @internal */
  readonly [STAGE]: Stage<In, Out>;
  /** @internal */
  protected input: ReceiveChannel<In> | undefined;
  protected readonly clock: Clock;
  /** For users' callbacks. */
  protected readonly context: CallContext;
  readonly #kind: string;
  readonly #signal: AbortSignal | undefined;
  /** Apart from the stage, since `shouldYield` is asked for every item. */
  readonly #runner: Pick<Runner, "woken" | "post">;
  #retries: Calls<In, Out>["retries"];
  #done: Promise<Report> | undefined;

  protected constructor(options: PipeOptions<In> = {}, traits: PipeTraits = {}) {
    if (traits.dropsWhenFull) Object.defineProperty(this, DROPS_WHEN_FULL, { value: true });
    const kind = (this.#kind = kindOf(new.target));
    checkPipeOptions(kind, options, ownOptionsOf(new.target));
    const { name = kind, signal, clock = systemClock, onDrop, onError } = options;
    this.#signal = signal;
    this.clock = clock;
    const stage = new Stage(this as unknown as Hooks<In, Out>, { name, clock, onDrop, onError }, traits);
    this[STAGE] = stage;
    this.#runner = stage.runner;
    this.context = firstAttempt(stage);
  }

  /** @internal */
  get [FIRST_STAGE](): never {
    return refuseFirstVersion();
  }

  /** Resolves when the pipe has ended. Rejects if it, or a pipe before it, failed. */
  get done(): Promise<Report> {
    const stage = this[STAGE];
    const { lifecycle, status, audience } = stage;
    return (this.#done ??= watched(
      stage,
      lifecycle.ended.then(() =>
        status.failure === undefined ? reportOn(stage) : Promise.reject(status.failure),
      ),
      () => audience.listen(),
    ));
  }

  /**
   * Stops the chain's source and lets everything drain, with or without a reader. What is left at
   * the deadline is dropped as `aborted`. Settles as `done` does.
   */
  close(options: CloseOptions = {}): Promise<Report> {
    try {
      const { timeout = CLOSE_TIMEOUT } = check.checkObject("close() options", options);
      check.warnOfUnknownOptions("close()", options, { timeout: true });
      closeChain(this[STAGE], check.checkNumber("close() timeout", timeout, { min: 0, infinite: true }));
      return this.done;
    } catch (error) {
      return Promise.reject(error);
    }
  }

  /** Stops this pipe and those before it at once, and drops what they hold as `aborted`. Never rejects. */
  abort(reason?: unknown): Promise<Report> {
    const stage = this[STAGE];
    abortChain(stage, { kind: "abort", cause: reason });
    return watched(
      stage,
      stage.lifecycle.ended.then(() => reportOn(stage)),
    );
  }

  stats(): Stats {
    return countsOf(this[STAGE], this.#retries);
  }

  /** What `done` would give, as things stand now. Bound, it can be a callback: a value that is not options is ignored. */
  report(): Report;
  /** The counts of the chain up to here, or of the whole graph. */
  report(options?: ReportOptions): Report;
  report(options?: ReportOptions): Report {
    return reportOn(this[STAGE], options?.scope);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.close();
  }

  /** @internal What `console.log` shows. */
  [check.INSPECT](...how: check.Inspection): unknown {
    const state = stateOf(this[STAGE].status);
    return check.inspected(this.#kind, { state, ...this.stats() }, how);
  }

  /**
   * Opens the pipe's resources, once the factory has checked `prev`. A throw reaches the factory's caller.
   */
  protected onStart?(): void;

  /**
   * Whether to take another item. By default, a pipe holds one at a time. A pipe that holds nothing can be
   * given an item without this being asked.
   */
  protected hasRoom(): boolean {
    return this.held === 0;
  }

  /**
   * For a pipe that keeps items, or makes them: moves one on, and says whether it did. It is called
   * whenever something has changed and no value waits to leave, until it returns `false`.
   */
  protected step?(): boolean;

  /** What the pipe waits for, if that is something other than its input or its reader. */
  protected waitingOn?(): WaitingOn | undefined;

  /** Whether the held items cannot move by themselves. If so, `close()` gives them up at once. */
  protected isStuck?(): boolean;

  /** No more items will come. */
  protected onInputEnd?(): void;

  /** The chain is closing, and is aborted in `timeout` ms. Items may still come from the pipes before. */
  protected onClose?(timeout: number): void;

  /**
   * Lets go of resources, once, however the pipe ends. `done` waits for it, but after a stop only for a grace period.
   * An abort meanwhile reaches `context.signal`.
   */
  protected onRelease?(): unknown;

  protected get held(): number {
    return this[STAGE].held;
  }

  protected get closing(): boolean {
    return this[STAGE].status.closing;
  }

  /** Whether the pipe has been aborted, has failed, or has finished. */
  protected get stopped(): boolean {
    return !this[STAGE].status.flowing;
  }

  /** What this pipe, or one before it, has failed with; `undefined` for neither. */
  protected get failure(): unknown {
    return this[STAGE].status.failure;
  }

  /**
   * For a loop in `step`, to ask after each item: whether to return `true` now, as something has happened
   * to the pipe or the event loop is owed a turn.
   */
  protected shouldYield(): boolean {
    return this.#runner.woken || sliceIsOver();
  }

  /** Runs `change` as a hook is run, and then `step`. If it throws, the pipe fails. */
  protected act(change: () => void): void {
    this.#runner.post(change);
  }

  /** Fails the pipe: stops those before it, and passes `error` on after the values that it has emitted. */
  protected fail(error: unknown): void {
    this[STAGE].lifecycle.fail(error);
  }

  /**
   * Wants no more items: aborts the pipes before, and treats the input as ended. They still get the outcomes
   * of the items that they have sent. Call it from a hook, or from `act`.
   */
  protected cutInput(): void {
    this[STAGE].lifecycle.cutInput();
  }

  /** A timer on the pipe's clock that calls `ring`, then `step`. A `background` one lets the process exit. */
  protected alarm(ring: () => void = () => {}, { background = false } = {}): Alarm {
    return createAlarm(this[STAGE], ring, background);
  }

  /** For a pipe that is a user's function: `onItem` hands each item to the result, which does the rest. */
  protected calls(
    fn: (item: In, context: AttemptContext) => unknown,
    options: CallOptions,
    policy: CallPolicy<In> = {},
  ): ItemCalls<In, Out> {
    const stage = this[STAGE];
    const context = this.context as AttemptContext;
    const calls = new Calls<In, Out>(stage, {
      kind: this.#kind,
      fn,
      context,
      isSink: !("outChan" in this),
      options,
      policy,
    });
    this.#retries = calls.retries;
    stage.fuse(calls);
    return calls;
  }

  /** A channel whose values always reach `handle`. A value for which `validate` throws is refused to its sender. */
  protected control<V>(
    handle: (value: V) => void,
    validate: (value: V) => unknown = () => {},
  ): SendChannel<V> {
    const channel = new CheckedChannel(validate);
    serve(this[STAGE], check.conduitOf<V>("channel", channel), handle);
    return channel;
  }

  /** As `control`, on the caller's channel, until the pipe ends or the function that it returns is called. */
  protected listen<V>(channel: ReceiveChannel<V>, handle: (value: V) => void): () => void {
    const conduit = check.conduitOf<V>(`${this.#kind} channel`, channel);
    if (this.stopped) return () => {};
    const stop = serve(this[STAGE], conduit, handle);
    const forget = this[STAGE].lifecycle.atRelease(stop);
    return () => {
      forget();
      stop();
    };
  }

  /** Starts the pipe on an input channel of its own, or on none if it is a `SourcePipe`. */
  protected open(): this {
    return this.#start(() => {
      if (!("inChan" in this)) return [];
      const input = ownInput(this[STAGE]);
      this.input = input.channel;
      return [input];
    });
  }

  /** Starts the pipe on the caller's channel, or on several. */
  protected borrow(...channels: ReceiveChannel<In>[]): this {
    for (const channel of channels) check.conduitOf(`${this.#kind} channel`, channel);
    this.input = channels[0];
    return this.#start(() => channels.map((channel) => borrowedInput(this[STAGE], channel)));
  }

  /** Starts the pipe as the owner of one pipeline, or of several. */
  protected follow(...prevs: Pipeline<In>[]): this {
    for (const prev of prevs) checkPipeline(this.#kind, prev);
    if (new Set(prevs.map(({ pipelineChan }) => pipelineChan)).size < prevs.length) {
      throw new Error(`${this.#kind} was given the same prev twice`);
    }
    this.input = prevs[0]?.pipelineChan;
    return this.#start(() => prevs.map((prev) => this[STAGE].follow(prev)));
  }

  #start(connect: () => Input<In>[]): this {
    const stage = this[STAGE];
    const signal = this.#signal;
    this.onStart?.();
    stage.intake.add(connect());

    if (signal) {
      const abort = (): void => void this.abort(signal.reason);
      stage.lifecycle.atRelease(check.onAbort(signal, abort));
      if (signal.aborted) abort();
    }
    // Not at once: users' callbacks may refer to the pipe, or to one after it, that is still being made.
    void Promise.resolve().then(() => {
      stage.wake();
      stage.intake.announce();
    });
    return this;
  }
}

function firstAttempt({ lifecycle }: Pick<Stage<never, never>, "lifecycle">): AttemptContext {
  return {
    get signal() {
      return lifecycle.signal;
    },
    attempt: 1,
  };
}
