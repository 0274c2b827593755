/// <reference lib="esnext.disposable" preserve="true" />
import { type Clock, systemClock } from "@gopipes/channel";
import {
  causeOf,
  checkClock,
  checkFunction,
  checkInteger,
  checkObject,
  checkSignal,
  INSPECT,
  inspected,
  type Inspection,
  onAbort,
  resolveFairly,
  sharedController,
  warn,
  withResolvers,
  type OptionNames,
  warnOfUnknownOptions,
} from "@gopipes/channel/internal";
import pLimit, { type LimitFunction } from "p-limit";

export interface TaskGroupOptions {
  /** How many tasks may run at once. The default is `Infinity`. */
  readonly limit?: number | undefined;
  /** Aborting it is the same as calling `abort()`. */
  readonly signal?: AbortSignal | undefined;
  /** Times the warning for an error that nobody waits for. */
  readonly clock?: Clock | undefined;
}

const OPTIONS: OptionNames<TaskGroupOptions> = { limit: true, signal: true, clock: true };

export interface TaskGroupStats {
  readonly running: number;
  /** Tasks that have yet to start. */
  readonly waiting: number;
  /** Tasks that never started, as the group had been aborted. */
  readonly skipped: number;
}

type Task = (signal: AbortSignal) => unknown;

/** Tells the caller of `go` whether its task has started. */
type Answer = (started: boolean) => void;

/** Whoever adds tasks may have a file to close before it gets to `wait()`. */
const UNHEARD_AFTER = 1_000;

/**
 * Go's errgroup: tasks that run under one limit. The first error aborts the rest.
 *
 * @example
 * const group = new TaskGroup({ limit: 8 });
 * for (const url of urls) await group.go((signal) => fetch(url, { signal }));
 * await group.wait();
 */
export class TaskGroup implements AsyncDisposable {
  readonly #limit: LimitFunction;
  readonly #outer: AbortSignal | undefined;
  readonly #clock: Clock;
  readonly #controller = sharedController();
  readonly #waiting = new Set<Answer>();
  readonly #errors: unknown[] = [];
  #running = 0;
  #skipped = 0;
  /** Whether an abort has cost a task: one was skipped, or gave up. */
  #cutShort = false;
  /** Whether a `wait()` has given the first error. */
  #heard = false;
  /** Only while someone waits for the tasks to end. */
  #idle: { readonly promise: Promise<void>; readonly resolve: () => void } | undefined;
  #stopListening: (() => void) | undefined;
  #cancelWarning: (() => void) | undefined;

  constructor(options: TaskGroupOptions = {}) {
    const { limit = Infinity, signal, clock = systemClock } = checkObject("TaskGroup options", options);
    warnOfUnknownOptions("TaskGroup", options, OPTIONS);
    this.#limit = pLimit(checkInteger("TaskGroup limit", limit, { min: 1, infinite: true }));
    this.#outer = signal === undefined ? signal : checkSignal("TaskGroup signal", signal);
    this.#clock = checkClock("TaskGroup clock", clock);
    this.#listen();
  }

  /** The signal that tasks get. Its reason is the first error, or that of the abort. */
  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  /** What tasks have thrown, in order, except the abort's own reason and `AbortError`s after an abort. */
  get errors(): readonly unknown[] {
    return [...this.#errors];
  }

  /**
   * Runs `task` when there is room, in the caller's `AsyncLocalStorage` context. Resolves with `true` once it
   * has started, so awaiting this waits for room, or with `false` if the group is aborted first. Never rejects.
   */
  go(task: (signal: AbortSignal) => unknown): Promise<boolean> {
    checkFunction("TaskGroup task", task);
    this.#listen();
    const { promise, resolve } = withResolvers<boolean>();
    if (this.signal.aborted) this.#skip(resolve);
    else {
      this.#waiting.add(resolve);
      void this.#limit(() => this.#run(task, resolve));
    }
    return promise;
  }

  /** As `go`, only if there is room now and the group is not aborted. Says whether it took the task. */
  tryGo(task: (signal: AbortSignal) => unknown): boolean {
    checkFunction("TaskGroup task", task);
    if (this.signal.aborted || this.#outer?.aborted || this.#unfinished >= this.#limit.concurrency)
      return false;
    void this.go(task);
    return true;
  }

  /**
   * Settles once all tasks have ended, those added meanwhile too. Rejects with the first error, or else with
   * the reason of an abort that has cancelled or skipped a task. So it resolves only if every task has run
   * and returned.
   */
  async wait(): Promise<void> {
    await this.#end();
    if (this.#errors.length > 0) this.#throwFirstError();
    if (this.#cutShort) throw this.signal.reason;
  }

  /** Aborts the signal of the tasks that run, and skips all others, now and later. */
  abort(reason?: unknown): void {
    this.#ignoreOuter();
    this.#limit.clearQueue();
    for (const answer of this.#waiting) this.#skip(answer);
    this.#waiting.clear();
    this.#controller.abort(reason);
    this.#tellIfIdle();
  }

  stats(): TaskGroupStats {
    return { running: this.#running, waiting: this.#waiting.size, skipped: this.#skipped };
  }

  /**
   * Aborts what is left, and waits for it to end. It cannot let the tasks finish: after a throw in the
   * block, they may wait for ever. Rejects with the first error, unless `wait()` has done so.
   */
  async [Symbol.asyncDispose](): Promise<void> {
    if (this.#unfinished > 0 && !this.signal.aborted) {
      warn(
        `A TaskGroup was disposed of, and aborted its unfinished tasks (${this.#unfinished}). ` +
          "Await wait() to let them finish, or call abort() if that is meant.",
        "GOPIPES_DROP",
      );
    }
    this.abort();
    await this.#end();
    if (this.#errors.length > 0 && !this.#heard) this.#throwFirstError();
  }

  /** @internal */
  [INSPECT](...inspection: Inspection): unknown {
    const state = { limit: this.#limit.concurrency, ...this.stats(), aborted: this.signal.aborted };
    return inspected("TaskGroup", state, inspection);
  }

  get #unfinished(): number {
    return this.#running + this.#waiting.size;
  }

  async #run(task: Task, answer: Answer): Promise<void> {
    // p-limit starts a task a microtask after it has left the queue, so an abort can come between.
    if (!this.#waiting.delete(answer)) return;
    this.#running++;
    resolveFairly(answer, true);
    try {
      await task(this.signal);
    } catch (error) {
      this.#fail(error);
    }
    this.#running--;
    this.#tellIfIdle();
  }

  #skip(answer: Answer): void {
    this.#skipped++;
    this.#cutShort = true;
    resolveFairly(answer, false);
  }

  #fail(error: unknown): void {
    if (isAbortOf(this.signal, error)) {
      this.#cutShort = true;
      return;
    }
    if (this.#errors.push(error) === 1 && !this.#idle) {
      this.#cancelWarning = this.#clock.setTimer(
        () => warn(`A TaskGroup failed, and nothing awaits its wait(): ${causeOf(error)}`, "GOPIPES_FAILURE"),
        UNHEARD_AFTER,
      );
    }
    this.abort(error);
  }

  #throwFirstError(): never {
    this.#heard = true;
    throw this.#errors[0];
  }

  async #end(): Promise<void> {
    this.#cancelWarning?.();
    this.#cancelWarning = undefined;
    while (this.#unfinished > 0) await (this.#idle ??= withResolvers<void>()).promise;
    this.#ignoreOuter();
  }

  #tellIfIdle(): void {
    if (this.#unfinished > 0) return;
    this.#idle?.resolve();
    this.#idle = undefined;
  }

  #listen(): void {
    const outer = this.#outer;
    if (!outer || this.signal.aborted) return;
    if (outer.aborted) this.abort(outer.reason);
    else this.#stopListening ??= onAbort(outer, () => this.abort(outer.reason));
  }

  #ignoreOuter(): void {
    this.#stopListening?.();
    this.#stopListening = undefined;
  }
}

/** Whether `error` only says that `signal` was aborted. Node's own functions throw an `AbortError` in place of the reason. */
function isAbortOf(signal: AbortSignal, error: unknown): boolean {
  const name = (error as { readonly name?: unknown } | null | undefined)?.name;
  return signal.aborted && (error === signal.reason || name === "AbortError");
}
