import type { Conduit, Sender } from "./conduit.js";
import { nextTurn, overdue } from "./turn.js";
import { abortWith, fail, succeed, throwIfAborted, type Waiting } from "./waiting.js";

const SENT = Promise.resolve();

export function send<T>(conduit: Conduit<T>, value: T, signal: AbortSignal | undefined): Promise<void> {
  try {
    throwIfAborted(signal);
    if (conduit.closed) throw conduit.closedError();
    if (conduit.offer(value, undefined)) return overdue() ? nextTurn() : SENT;
  } catch (error) {
    return Promise.reject(error);
  }
  return wait(conduit, value, signal);
}

function wait<T>(conduit: Conduit<T>, value: T, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve, reject) => {
    const sending = new Sending(conduit, value, resolve, reject);
    if (signal !== undefined) abortWith(sending, signal);
    conduit.senders.join(sending);
  });
}

class Sending<T> implements Sender<T>, Waiting<void> {
  stopListening: (() => void) | undefined = undefined;

  constructor(
    private readonly conduit: Conduit<T>,
    readonly value: T,
    readonly resolve: () => void,
    readonly reject: (error: unknown) => void,
  ) {}

  sent(): void {
    succeed(this, undefined);
  }

  refused(error: Error): void {
    fail(this, error);
  }

  withdraw(): void {
    this.conduit.senders.leave(this);
  }
}
