// All attempts of a pipe have the same time, so they run out of it in the order in which they began.
// One alarm, for the oldest, serves them all, and an attempt that ends in time touches no timer.
import { nextTurn, onAbort } from "@gopipes/channel/internal";
import { type Alarm, type AlarmOwner, createAlarm } from "../pipe/alarm.js";
import { isThenable } from "../pipe/promises.js";
import type { Lifecycle } from "../shutdown/lifecycle.js";
import { TimeoutError } from "../timeout-error.js";
import { AbortableContext } from "./abortable-context.js";
import type { Callee } from "./options.js";

export interface TimeoutsHost extends AlarmOwner {
  readonly name: string;
  readonly lifecycle: Pick<Lifecycle, "atRelease" | "signal">;
}

interface Running {
  readonly context: AbortableContext;
  readonly deadline: number;
  readonly reject: (error: unknown) => void;
}

/** Gives up on each call of a function that takes too long, and aborts its signal. */
export class Timeouts<In> {
  readonly #host: TimeoutsHost;
  readonly #fn: Callee<In>;
  readonly #ms: number;
  readonly #running = new Set<Running>();
  readonly #alarm: Alarm;
  #clearing = false;

  constructor(host: TimeoutsHost, fn: Callee<In>, ms: number) {
    this.#host = host;
    this.#fn = fn;
    this.#ms = ms;
    this.#alarm = createAlarm(host, () => this.#expire(), false);
    onAbort(host.lifecycle.signal, () => this.#abortAll());
  }

  readonly call: Callee<In> = (value, { attempt }) => {
    const fn = this.#fn;
    const context = new AbortableContext(attempt);
    const result = fn(value, context);
    return isThenable(result) ? this.#watch(result, context) : result;
  };

  #watch(result: PromiseLike<unknown>, context: AbortableContext): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const running: Running = { context, deadline: this.#host.clock.now() + this.#ms, reject };
      this.#running.add(running);
      if (this.#alarm.time === Infinity) this.#alarm.set(running.deadline);
      Promise.resolve(result).then(
        (value) => {
          this.#forget(running);
          resolve(value);
        },
        (error: unknown) => {
          this.#forget(running);
          reject(error);
        },
      );
      if (this.#host.status.stop) this.#abortAll();
    });
  }

  /** The alarm must not keep an idle process alive. It is cleared a turn later, as another call usually follows at once. */
  #forget(running: Running): void {
    this.#running.delete(running);
    if (this.#running.size > 0 || this.#clearing) return;
    this.#clearing = true;
    void nextTurn().then(() => {
      this.#clearing = false;
      if (this.#running.size === 0) this.#alarm.set(Infinity);
    });
  }

  #expire(): void {
    const { clock, name } = this.#host;
    const now = clock.now();
    for (const running of this.#running) {
      if (running.deadline > now) return this.#alarm.set(running.deadline);
      this.#giveUp(running, new TimeoutError(`a call in ${name} took longer than ${this.#ms} ms`));
    }
  }

  #abortAll(): void {
    const { signal } = this.#host.lifecycle;
    if (signal.aborted) for (const running of this.#running) this.#giveUp(running, signal.reason);
  }

  #giveUp(running: Running, reason: unknown): void {
    this.#running.delete(running);
    running.reject(reason);
    AbortableContext.abort(running.context, reason);
  }
}
