import type { Conduit, Sender } from "./conduit.js";
import { resolvedFairly } from "./turn.js";
import { throwIfAborted, Waiting } from "./waiting.js";

export function send<T>(conduit: Conduit<T>, value: T, signal: AbortSignal | undefined): Promise<void> {
  try {
    throwIfAborted(signal);
    if (conduit.closed) throw conduit.closedError();
    if (conduit.offer(value, undefined)) return resolvedFairly(undefined);
  } catch (error) {
    return Promise.reject(error);
  }
  const sending = new Sending(conduit, value, signal);
  conduit.senders.join(sending);
  return sending.promise;
}

class Sending<T> extends Waiting<void> implements Sender<T> {
  readonly value: T;
  readonly #conduit: Conduit<T>;

  constructor(conduit: Conduit<T>, value: T, signal: AbortSignal | undefined) {
    super(signal);
    this.#conduit = conduit;
    this.value = value;
  }

  sent(): void {
    this.resolve(undefined);
  }

  refused(error: Error): void {
    this.reject(error);
  }

  protected withdraw(): void {
    this.#conduit.senders.leave(this);
  }
}
