// After a failure, no new call starts. A call that was put off, for a slot, its key or a retry, asks here first.
import { onAbort } from "@gopipes/channel/internal";
import type { Intake } from "../runtime/intake.js";
import type { Runner } from "../runtime/runner.js";
import type { Lifecycle } from "../shutdown/lifecycle.js";
import type { ReadonlyStatus } from "../shutdown/status.js";
import type { AttemptContext, Callee } from "./options.js";

/** What a gate uses of its stage. */
export interface GateHost {
  readonly runner: Pick<Runner, "context">;
  readonly status: Pick<ReadonlyStatus, "stop">;
  readonly intake: Pick<Intake<unknown>, "paused" | "onResume">;
  readonly drops: { readonly failOnError: boolean };
  readonly lifecycle: Pick<Lifecycle, "expectFailure" | "signal">;
}

/** In place of a result: the pipe had stopped, or was about to fail, when the call's time came. */
export const NOT_CALLED = Symbol("not called");

export class Gate {
  readonly #host: GateHost;
  readonly #waits = new Set<() => void>();
  #failing = false;

  constructor(host: GateHost) {
    this.#host = host;
  }

  /** A call has thrown, and will fail the pipe once the results before it have been passed on. */
  get failing(): boolean {
    return this.#failing;
  }

  get isShut(): boolean {
    return this.#failing || this.#host.status.stop !== undefined;
  }

  /** A later pipe is about to fail. This one will then stop too, unless another reader has joined it. */
  get isPaused(): boolean {
    return this.#host.intake.paused && !this.isShut;
  }

  /** An item's last attempt has thrown. */
  noteThrow(): void {
    if (this.#failing || !this.#host.drops.failOnError) return;
    this.#failing = true;
    this.#host.lifecycle.expectFailure();
    for (const end of this.#waits) end();
  }

  /** Makes a call that was put off. It is set off by the end of another, and must not run in that one's context. */
  async pass<In>(fn: Callee<In>, value: In, context: AttemptContext): Promise<unknown> {
    if (this.isShut) return NOT_CALLED;
    try {
      return await this.#host.runner.context.run(fn, value, context, undefined);
    } catch (error) {
      // At once, as the next call is set off before the stage hears of this one.
      this.noteThrow();
      throw error;
    }
  }

  /** Resolves when the pause is over, or the gate shuts. */
  resumed(): Promise<void> {
    return this.wait((end) => this.#host.intake.onResume(end));
  }

  /** Resolves when `start` calls back, or the gate shuts. `start` returns the function that cancels it. */
  wait(start: (end: () => void) => () => void): Promise<void> {
    return new Promise((resolve) => {
      if (this.isShut) return resolve();
      const end = (): void => {
        this.#waits.delete(end);
        cancel();
        stopListening();
        resolve();
      };
      const cancel = start(end);
      const stopListening = onAbort(this.#host.lifecycle.signal, end);
      this.#waits.add(end);
    });
  }
}
