import type { Conduit, Sender } from "./conduit.js";
import type { Receipt } from "./receipt.js";
import { nextTurn, shouldYield } from "./turn.js";
import { abortWith, fail, throwIfAborted, type Waiting, withResolvers } from "./waiting.js";

const SENT = Promise.resolve();

function soon(): Promise<void> {
  return shouldYield() ? nextTurn() : SENT;
}

export function send<T>(conduit: Conduit<T>, value: T, signal: AbortSignal | undefined): Promise<void> {
  return sendWithReceipt(conduit, value, undefined, signal) ?? soon();
}

/** Gives a promise only if it has to wait, or fails. If that rejects, the receipt is still the caller's. */
export function sendWithReceipt<T>(
  conduit: Conduit<T>,
  value: T,
  receipt: Receipt | undefined,
  signal: AbortSignal | undefined,
): Promise<void> | undefined {
  try {
    throwIfAborted(signal);
    if (conduit.closed) throw conduit.closedError();
    if (conduit.offer(value, receipt)) return undefined;
  } catch (error) {
    return Promise.reject(error);
  }
  return wait(conduit, value, receipt, signal);
}

function wait<T>(
  conduit: Conduit<T>,
  value: T,
  receipt: Receipt | undefined,
  signal: AbortSignal | undefined,
): Promise<void> {
  const { promise, resolve, reject } = withResolvers<void>();
  const sending = new Sending(conduit, value, receipt, resolve, reject);
  if (signal !== undefined) abortWith(sending, signal);
  conduit.senders.join(sending);
  return promise;
}

class Sending<T> implements Sender<T>, Waiting<void> {
  stopListening: (() => void) | undefined = undefined;

  constructor(
    private readonly conduit: Conduit<T>,
    readonly value: T,
    readonly receipt: Receipt | undefined,
    readonly resolve: () => void,
    readonly reject: (error: unknown) => void,
  ) {}

  /** Resumes after the receiver, which by then waits again. A send that finds it waiting makes no promise. */
  sent(): void {
    this.stopListening?.();
    void soon().then(this.resolve);
  }

  refused(error: Error): void {
    fail(this, error);
  }

  withdraw(): void {
    this.conduit.senders.leave(this);
  }
}
