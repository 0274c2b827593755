import { onAbort } from "./abort.js";
import { checkSignal } from "./check.js";
import { resolveFairly } from "./turn.js";

export interface WaitOptions {
  /**
   * Aborting it while the operation waits rejects that with the signal's reason. Nothing is sent or received.
   */
  readonly signal?: AbortSignal | undefined;
}

/**
 * An operation that waits to commit. It is a shape rather than a base class: one is made for every
 * other item on an unbuffered channel, and a derived class takes much longer to construct.
 */
export interface Waiting<R> {
  readonly resolve: (result: R) => void;
  readonly reject: (error: unknown) => void;
  stopListening: (() => void) | undefined;
  /** Leaves every line in which it waits. */
  withdraw(): void;
}

/** `Promise.withResolvers`, which Node 20 lacks. An executor that does no more than this costs nothing. */
export function withResolvers<R>(): Pick<Waiting<R>, "resolve" | "reject"> & { promise: Promise<R> } {
  let resolve!: (result: R) => void;
  let reject!: (error: unknown) => void;
  const promise = new Promise<R>((onResult, onError) => {
    resolve = onResult;
    reject = onError;
  });
  return { promise, resolve, reject };
}

/** Throws if `signal` is not a signal, or has been aborted. */
export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal !== undefined && checkSignal("signal", signal).aborted) throw signal.reason;
}

/** Withdraws the operation if `signal` aborts before it commits. */
export function abortWith<R>(waiting: Waiting<R>, signal: AbortSignal): void {
  waiting.stopListening = onAbort(signal, () => {
    waiting.withdraw();
    fail(waiting, signal.reason);
  });
}

export function succeed<R>(waiting: Waiting<R>, result: R): void {
  waiting.stopListening?.();
  resolveFairly(waiting.resolve, result);
}

export function fail<R>(waiting: Waiting<R>, error: unknown): void {
  waiting.stopListening?.();
  waiting.reject(error);
}
