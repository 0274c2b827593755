import { type Alarm, type Item, Pipe, type Pipeline, type PipeOptions } from "@gopipes/core";
import { Fifo, isEnd, isThenable, Pull } from "@gopipes/core/author";
import { AbortableContext, supervise, type Supervised } from "@gopipes/core/internal";
import { canCarryReceipts, type Inners } from "./inner.js";
import type { Callback } from "./options.js";
import { partsOf } from "./parts.js";
import { withinGrace } from "./within-grace.js";

/** How long a failure of the input waits behind inner sources, which may be endless. It is as long as `close()` waits. */
const FAILURE_WAIT = 5000;

export interface Expansion {
  /** What an error calls the result of `fn`. */
  readonly subject: string;
  readonly fn: Callback<unknown, unknown>;
  readonly inners: Inners;
  /** How many inner sources are open at most. With `"latest"` it is one, which each item takes over. */
  readonly width: number | "latest";
}

/** An item, and the inner source that comes of it. */
class Job {
  readonly context = new AbortableContext();
  parts: Pull<unknown> | undefined;
  /** The inner source, if that is a pipe or a stream. */
  pipe: Supervised | undefined;
  /** Whether its values are passed on as they are received, ahead of the read's result. */
  isDirect = false;
  isReading = false;

  constructor(readonly item: Item<unknown, unknown>) {}
}

/** `mergeMap` and `switchMap`. It reads each inner source one value at a time, and only while its own reader waits. */
export class MergeMapPipe extends Pipe<unknown, unknown> {
  static after(prev: Pipeline<unknown>, expansion: Expansion, options: PipeOptions<unknown>): MergeMapPipe {
    return new MergeMapPipe(expansion, options).follow(prev);
  }

  readonly #expansion: Expansion;
  readonly #jobs = new Set<Job>();
  /** The jobs that wait for their turn to be read. */
  readonly #turns = new Fifo<Job>();
  /** The clean-ups of the inner sources that it has left. */
  readonly #leaving = new Set<Promise<void>>();
  readonly #alarm: Alarm = this.alarm(() => this.fail(this.failure));

  private constructor(expansion: Expansion, options: PipeOptions<unknown>) {
    super(options);
    this.#expansion = expansion;
  }

  protected override hasRoom(): boolean {
    const { width } = this.#expansion;
    return width === "latest" || this.#jobs.size < width;
  }

  protected onItem(item: Item<unknown, unknown>): void {
    const { fn, width } = this.#expansion;
    if (width === "latest") this.#switchAway();
    if (this.stopped) return;
    const job = new Job(item);
    this.#jobs.add(job);
    this.#attempt(job, () =>
      this.#when(job, fn(item.value, job.context), (result) => this.#begin(job, result)),
    );
  }

  protected override step(): boolean {
    if (this.#turns.length === 0 || !this.wanted) return false;
    const job = this.#turns.shift();
    job.isReading = true;
    this.#attempt(job, () => this.#when(job, job.parts?.next(), (part) => this.#pass(job, part)));
    return true;
  }

  protected override onInputEnd(): void {
    if (this.failure !== undefined) this.#alarm.set(this.clock.now() + FAILURE_WAIT);
  }

  protected override onRelease(): unknown {
    for (const job of this.#jobs) this.#leave(job, this.context.signal.reason);
    return Promise.all(this.#leaving);
  }

  #switchAway(): void {
    if (this.#turns.length > 0) this.#turns.shift();
    for (const job of this.#jobs) {
      this.#leave(job, undefined);
      job.item.drop("skipped");
    }
  }

  #begin(job: Job, result: unknown): void {
    const { item } = job;
    if (this.#isOn(job) && Array.isArray(result) && !result.some(isThenable)) {
      // It is all there, so no later item can cut it short.
      this.#jobs.delete(job);
      for (const part of result) item.emitPart(part);
      return item.finish();
    }
    job.parts = this.#open(job, result);
    if (this.#isOn(job)) this.#turns.push(job);
    else this.#leave(job, undefined);
  }

  #open(job: Job, result: unknown): Pull<unknown> {
    const { subject, inners } = this.#expansion;
    if (!canCarryReceipts(result)) return new Pull(partsOf(subject, result, inners));
    // A value that has been taken from a channel must not fall into the gap before the read resolves.
    job.isDirect = true;
    const pass = (part: unknown): void => this.act(() => this.#isOn(job) && job.item.emitPart(part));
    const parts = new Pull({ [Symbol.asyncIterator]: () => inners.read(result, pass) });
    job.pipe = supervise(result);
    return parts;
  }

  #pass(job: Job, part: unknown): void {
    job.isReading = false;
    if (!this.#isOn(job)) return;
    if (isEnd(part)) {
      this.#jobs.delete(job);
      return job.item.finish();
    }
    this.#turns.push(job);
    if (!job.isDirect) job.item.emitPart(part);
  }

  /** What goes wrong in an inner source from now on, such as the abort itself, costs no item, and is ignored. */
  #leave(job: Job, reason: unknown): void {
    this.#jobs.delete(job);
    AbortableContext.abort(job.context, reason);
    // A stream that has the call's signal has now failed, which needs no warning.
    if (job.pipe?.stop) job.pipe.listen();
    const stopped = job.parts?.stop().catch(() => {});
    if (!stopped) return;
    // An iterator that is in the middle of a read may never get to its clean-up. At a deadline, the
    // stage's own grace period bounds the wait, and says what it has abandoned.
    const isBrief = job.isReading && supervise(this)?.stop?.kind !== "deadline";
    const leaving = isBrief ? withinGrace(stopped) : stopped;
    this.#leaving.add(leaving);
    void leaving.then(() => this.#leaving.delete(leaving));
  }

  #isOn(job: Job): boolean {
    return this.#jobs.has(job) && !this.stopped;
  }

  /** Calls `next` with `result`, at once unless that is a promise. */
  #when(job: Job, result: unknown, next: (result: unknown) => void): void {
    if (!isThenable(result)) return next(result);
    result.then(
      (value) => this.act(() => this.#attempt(job, () => next(value))),
      (error: unknown) => this.act(() => this.#giveUp(job, error)),
    );
  }

  #attempt(job: Job, work: () => void): void {
    try {
      work();
    } catch (error) {
      this.#giveUp(job, error);
    }
  }

  #giveUp(job: Job, error: unknown): void {
    if (!this.#isOn(job)) return;
    job.isReading = false;
    this.#leave(job, error);
    job.item.drop("error", error);
  }
}
