import { checkSignal } from "./check.js";
import { resolveFairly } from "./turn.js";

export interface WaitOptions {
  /** Aborting before the operation commits rejects it with the signal's reason, and undoes it. */
  readonly signal?: AbortSignal | undefined;
}

/** Throws if `signal` is not a signal, or has been aborted. */
export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal !== undefined && checkSignal("signal", signal).aborted) throw signal.reason;
}

/** A promise that waits for an operation to commit, and withdraws it if its signal aborts first. */
export abstract class Waiting<R> {
  #resolve!: (result: R) => void;
  #reject!: (error: unknown) => void;
  #signal: AbortSignal | undefined;
  readonly promise = new Promise<R>((resolve, reject) => {
    this.#resolve = resolve;
    this.#reject = reject;
  });

  constructor(signal: AbortSignal | undefined) {
    this.#signal = signal;
    signal?.addEventListener("abort", this);
  }

  /** Leaves every line in which the operation waits. */
  protected abstract withdraw(): void;

  handleEvent(): void {
    this.withdraw();
    this.reject(this.#signal?.reason);
  }

  protected resolve(result: R): void {
    this.#signal?.removeEventListener("abort", this);
    resolveFairly(this.#resolve, result);
  }

  protected reject(error: unknown): void {
    this.#signal?.removeEventListener("abort", this);
    this.#reject(error);
  }
}
