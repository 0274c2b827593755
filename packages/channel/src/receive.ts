import type { Conduit, Receiver } from "./conduit.js";
import type { Receipt } from "./receipt.js";
import { resolvedFairly } from "./turn.js";
import { abortWith, fail, succeed, throwIfAborted, type Waiting, withResolvers } from "./waiting.js";

/** How one way of receiving presents a value and the end, and what it does with a receipt. */
export interface Form<T, R> {
  item(value: T, receipt: Receipt | undefined): R;
  end(conduit: Conduit<T>): R;
  /** Told of a receiver that is about to wait. */
  waits?(receiver: Receiver<T>): void;
}

export const asValue = {
  item<T>(value: T, receipt: Receipt | undefined): T {
    receipt?.("ack");
    return value;
  },
  end<T>(conduit: Conduit<T>): never {
    conduit.throwIfFailed();
    throw conduit.closedError();
  },
};

export const asResult = {
  item<T>(value: T, receipt: Receipt | undefined): IteratorResult<T, undefined> {
    receipt?.("ack");
    return { done: false, value };
  },
  end<T>(conduit: Conduit<T>): IteratorReturnResult<undefined> {
    conduit.throwIfFailed();
    return { done: true, value: undefined };
  },
};

export function receive<T, R>(
  conduit: Conduit<T>,
  form: Form<T, R>,
  signal: AbortSignal | undefined,
): Promise<R> {
  try {
    throwIfAborted(signal);
    if (!conduit.stocked && !conduit.closed) conduit.supplier?.restock?.();
    if (conduit.stocked) return resolvedFairly(form.item(conduit.take(), conduit.takeReceipt()));
    if (conduit.closed) return resolvedFairly(form.end(conduit));
  } catch (error) {
    return Promise.reject(error);
  }
  return wait(conduit, form, signal);
}

function wait<T, R>(conduit: Conduit<T>, form: Form<T, R>, signal: AbortSignal | undefined): Promise<R> {
  const { promise, resolve, reject } = withResolvers<R>();
  const receiving = new Receiving(conduit, form, resolve, reject);
  if (signal !== undefined) abortWith(receiving, signal);
  form.waits?.(receiving);
  conduit.wait(receiving);
  return promise;
}

/** Receives what is in the conduit, or what the pipe that supplies it can give at once. */
export function tryReceive<T>(conduit: Conduit<T>): IteratorResult<T, undefined> | undefined {
  if (conduit.stocked || conduit.closed || !conduit.supplier) return tryReceiveStock(conduit);
  let result: IteratorResult<T, undefined> | undefined;
  const probe: Receiver<T> = {
    deliver(value, receipt) {
      result = asResult.item(value, receipt);
    },
    end() {},
  };
  conduit.receivers.join(probe);
  conduit.supplier.demandNow();
  conduit.receivers.leave(probe);
  return result ?? tryReceiveStock(conduit);
}

/** Receives only what is in the conduit. When it finds nothing, no other code has run. */
export function tryReceiveStock<T>(conduit: Conduit<T>): IteratorResult<T, undefined> | undefined {
  if (conduit.stocked) return asResult.item(conduit.take(), conduit.takeReceipt());
  return conduit.closed ? asResult.end(conduit) : undefined;
}

class Receiving<T, R> implements Receiver<T>, Waiting<R> {
  stopListening: (() => void) | undefined = undefined;

  constructor(
    private readonly conduit: Conduit<T>,
    private readonly form: Form<T, R>,
    readonly resolve: (result: R) => void,
    readonly reject: (error: unknown) => void,
  ) {}

  deliver(value: T, receipt: Receipt | undefined): void {
    succeed(this, this.form.item(value, receipt));
  }

  end(): void {
    try {
      succeed(this, this.form.end(this.conduit));
    } catch (error) {
      fail(this, error);
    }
  }

  withdraw(): void {
    this.conduit.receivers.leave(this);
  }
}
