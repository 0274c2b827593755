// The calls of a pipe's `onDrop`. An item's source hears of a drop only once its call has succeeded.
import { Fifo, printable, warn } from "@gopipes/channel/internal";
import { isThenable } from "../pipe/promises.js";
import type { DropReason } from "../pipeline.js";
import type { Tasks } from "../runtime/runner.js";
import { afterGrace } from "../shutdown/grace.js";

/** With this many calls under way, further drops wait for their turn, and the pipe takes no new item. */
const MOST_CALLS = 256;
/** Real milliseconds in which no call ends, before a warning says so. */
const STALL = 5000;

export interface Letter<In> {
  readonly value: In;
  readonly reason: DropReason;
  readonly error: unknown;
  /** Tells the source of the drop, or gives it a nak. */
  readonly settle: ((kept: boolean) => void) | undefined;
}

/** What the calls use of their stage. */
export interface LettersHost {
  readonly name: string;
  onDropFailed(error: unknown): void;
  /** Whether `promise` is the end of a pipe that waits for this stage's end. */
  isAwaitedBy(promise: object): boolean;
}

export class DeadLetters<In> {
  readonly #onDrop: (item: In, reason: DropReason, error?: unknown) => unknown;
  readonly #host: LettersHost;
  readonly #tasks: Tasks;
  readonly #underWay = new Set<Letter<In>>();
  readonly #waiting = new Fifo<Letter<In>>();
  readonly #whenDone: (() => void)[] = [];
  #ended = 0;
  #stopWatching: (() => void) | undefined;
  #stalled = false;

  constructor(
    onDrop: (item: In, reason: DropReason, error?: unknown) => unknown,
    host: LettersHost,
    tasks: Tasks,
  ) {
    this.#onDrop = onDrop;
    this.#host = host;
    this.#tasks = tasks;
  }

  /** Drops whose call has not ended, or not begun. */
  get pending(): number {
    return this.#underWay.size + this.#waiting.length;
  }

  get isFull(): boolean {
    return this.#underWay.size >= MOST_CALLS;
  }

  add(letter: Letter<In>): void {
    if (this.isFull || this.#waiting.length > 0) this.#waiting.push(letter);
    else this.#call(letter);
  }

  /** Calls `then` once nothing is pending: at once, or as a hook is called. */
  whenDone(then: () => void): void {
    if (this.pending === 0) then();
    else this.#whenDone.push(then);
  }

  /** Waits for none of the pending drops, whose sources get a nak. */
  abandon(): void {
    const letters = [...this.#underWay];
    this.#underWay.clear();
    while (this.#waiting.length > 0) letters.push(this.#waiting.shift());
    for (const { settle } of letters) settle?.(false);
    this.#goOn();
  }

  #call(letter: Letter<In>): void {
    const onDrop = this.#onDrop;
    let promise: PromiseLike<unknown> | undefined;
    try {
      const result = onDrop(letter.value, letter.reason, letter.error);
      if (isThenable(result)) promise = result;
    } catch (error) {
      return this.#failed(letter, error);
    }
    // Each would wait for the other, as with `onDrop: () => pipe.close()`.
    if (!promise || this.#host.isAwaitedBy(promise)) return letter.settle?.(true);
    this.#underWay.add(letter);
    if (!this.#stalled) this.#stopWatching ??= this.#watch();
    Promise.resolve(promise).then(
      () => this.#conclude(letter, () => letter.settle?.(true)),
      (error: unknown) => this.#conclude(letter, () => this.#failed(letter, error)),
    );
  }

  #conclude(letter: Letter<In>, settle: () => void): void {
    this.#tasks.post(() => {
      this.#ended++;
      if (this.#underWay.delete(letter)) settle();
      this.#goOn();
    });
  }

  /** The failure comes first, or the source would send the same item into the chain again. */
  #failed({ settle }: Letter<In>, error: unknown): void {
    this.#host.onDropFailed(error);
    settle?.(false);
  }

  #goOn(): void {
    while (this.#waiting.length > 0 && !this.isFull) this.#call(this.#waiting.shift());
    if (this.pending > 0) return;
    this.#stopWatching?.();
    this.#stopWatching = undefined;
    for (const then of this.#whenDone.splice(0)) then();
  }

  /** A promise that needs this very pipe to go on would otherwise stop it without a word. */
  #watch(): () => void {
    const ended = this.#ended;
    return afterGrace(() => {
      this.#stalled = this.#ended === ended;
      if (!this.#stalled) return void (this.#stopWatching = this.#watch());
      warn(
        `${printable(this.#host.name)} has waited ${STALL} ms for the promise that onDrop returned. ` +
          "If that can settle only once the pipe has gone on or ended, do not return it.",
        "GOPIPES_STALLED",
      );
    }, STALL);
  }
}
