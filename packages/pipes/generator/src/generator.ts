import type { Clock } from "@gopipes/channel";
import { type CallContext, type PipeOptions, SourcePipe } from "@gopipes/core";
import {
  afterGrace,
  checkDuration,
  checkFunction,
  checkIterable,
  isEnd,
  isThenable,
  Pull,
  type Pulled,
} from "@gopipes/core/author";

/** Where a generator's items come from. */
interface Supply<T> {
  next(context: CallContext): Pulled<T> | PromiseLike<Pulled<T>>;
  /** The clock's time before which `next` must not be called. */
  readonly due?: number;
  stop?(): Promise<void>;
}

/**
 * A source that makes an item only when a receiver waits for one. If making one throws, the pipe fails.
 *
 * @example
 * const dice = GeneratorPipe.new(() => 1 + Math.floor(Math.random() * 6));
 * console.log(await dice.outChan.receive());
 */
export class GeneratorPipe<T> extends SourcePipe<T> {
  protected static readonly pipeName = "GeneratorPipe";
  protected static readonly pipeOptions = {};

  /** Calls `fn`, sync or async, for each item, until it is closed. */
  static new<T>(
    fn: (context: CallContext) => T | PromiseLike<T>,
    options?: PipeOptions<T>,
  ): GeneratorPipe<T> {
    checkFunction("GeneratorPipe fn", fn);
    return new GeneratorPipe<T>(() => ({ next: fn }), options).open();
  }

  /** Reads an iterable, sync or async, to its end. If it is stopped early, so is the iterator. */
  static from<T>(
    iterable: Iterable<T | PromiseLike<T>> | AsyncIterable<T>,
    options?: PipeOptions<T>,
  ): GeneratorPipe<T> {
    checkIterable("GeneratorPipe iterable", iterable);
    return new GeneratorPipe<T>(() => new Pull(iterable), options).open();
  }

  /** Sends the wall time every `ms`. As in Go, a slow receiver gets one tick for all that it missed. */
  static tick(ms: number, options?: PipeOptions<number>): GeneratorPipe<number> {
    checkDuration("GeneratorPipe.tick ms", ms);
    return new GeneratorPipe<number>((clock) => ticks(ms, clock), options).open();
  }

  readonly #supply: Supply<T>;
  readonly #alarm = this.alarm();
  #waiting = false;
  #stopping: Promise<void> | undefined;
  #stopWaiting: (() => void) | undefined;

  private constructor(supply: (clock: Clock) => Supply<T>, options?: PipeOptions<T>) {
    super(options);
    this.#supply = supply(this.clock);
  }

  protected override step(): boolean {
    if (this.#waiting || !this.wanted || this.closing) return false;
    const supply = this.#supply;
    if (supply.due !== undefined && this.clock.now() < supply.due) {
      this.#alarm.set(supply.due);
      return false;
    }
    do {
      const made = supply.next(this.context);
      if (isThenable(made)) return this.#await(made);
      if (!this.#pass(made)) return false;
    } while (supply.due === undefined && this.wanted && !this.shouldYield());
    return true;
  }

  #await(made: PromiseLike<Pulled<T>>): false {
    this.#waiting = true;
    made.then(
      (value) => this.#resume(() => (this.stopped ? this.#tooLate(value) : this.#pass(value))),
      (error: unknown) => this.#resume(() => this.stopped || this.fail(error)),
    );
    return false;
  }

  /** An item that is being made is worth a short wait, but the supply may be idle for good. */
  protected override onClose(): void {
    if (!this.#waiting) return this.end();
    void this.#stop().catch(() => {});
    this.#stopWaiting = afterGrace(() => this.end());
  }

  protected override onRelease(): unknown {
    this.#stopWaiting?.();
    // An iterator that is in the middle of `next()` may never get to its clean-up.
    return this.#waiting ? void this.#stop().catch(() => {}) : this.#stop();
  }

  protected override waitingOn(): string | undefined {
    return this.#waiting ? "work" : undefined;
  }

  #stop(): Promise<void> {
    return (this.#stopping ??= this.#supply.stop?.() ?? Promise.resolve());
  }

  #resume(change: () => unknown): void {
    this.act(() => {
      this.#waiting = false;
      change();
      if (this.closing) this.end();
    });
  }

  #tooLate(made: Pulled<T>): void {
    if (!isEnd(made)) this.admit(made).drop("aborted", new Error("it was made after the pipe had closed"));
  }

  #pass(made: Pulled<T>): boolean {
    if (isEnd(made)) {
      this.end();
      return false;
    }
    this.produce(made);
    return true;
  }
}

function ticks(period: number, clock: Clock): Supply<number> {
  const supply = {
    due: clock.now() + period,
    next(): number {
      supply.due += period * (1 + Math.floor((clock.now() - supply.due) / period));
      return clock.wallTime();
    },
  };
  return supply;
}
