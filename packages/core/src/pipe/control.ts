// Control channels: those on which a pipe is told something, and which it serves even when it is blocked.
import { Channel, type SendCase, type WaitOptions } from "@gopipes/channel";
import type { Conduit, Receipt, Receiver } from "@gopipes/channel/internal";
import type { Tasks } from "../runtime/runner.js";
import type { ReadonlyStatus } from "../shutdown/status.js";

/** Hands each value on `conduit` to the pipe, until the function that it returns is called. */
export function serve<V>(
  { runner, status }: { readonly runner: Tasks; readonly status: ReadonlyStatus },
  conduit: Conduit<V>,
  handle: (value: V) => void,
): () => void {
  const pass = (value: V, receipt: Receipt | undefined): void =>
    runner.post(() => {
      receipt?.("ack");
      if (status.flowing) handle(value);
    });
  const receiver: Receiver<V> = {
    deliver(value, receipt) {
      // Back in line first, since the pipe may answer with the next value at once.
      conduit.receivers.join(receiver);
      pass(value, receipt);
      conduit.supplier?.demand();
    },
    end() {},
  };
  while (conduit.stocked) pass(conduit.take(), conduit.takeReceipt());
  if (!conduit.closed) conduit.wait(receiver);
  return () => conduit.receivers.leave(receiver);
}

/** A channel that refuses a bad value to its sender's face. */
export class CheckedChannel<V> extends Channel<V> {
  readonly #check: (value: V) => unknown;

  constructor(check: (value: V) => unknown) {
    super();
    this.#check = check;
  }

  override async send(value: V, options?: WaitOptions): Promise<void> {
    this.#check(value);
    return super.send(value, options);
  }

  override trySend(value: V): boolean {
    this.#check(value);
    return super.trySend(value);
  }

  override sending(value: V): SendCase {
    this.#check(value);
    return super.sending(value);
  }
}
