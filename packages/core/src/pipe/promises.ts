export function isThenable<T>(value: T | PromiseLike<T>): value is PromiseLike<T> {
  return typeof value === "object" && value !== null && typeof (value as PromiseLike<T>).then === "function";
}

/**
 * A promise that never causes an unhandled rejection, and calls `onAwaited` when someone listens.
 * It is a subclass because `await` looks for `then` only on promises that are not plain ones.
 */
export function watched<T>(source: Promise<T>, onAwaited: () => void): Promise<T> {
  const promise = new Watched<T>((resolve, reject) => void source.then(resolve, reject));
  promise.catch(() => {});
  promise.onAwaited = onAwaited;
  return asEnding(promise);
}

const endings = new WeakSet<object>();

/** Marks a promise as one that waits for a pipe to end. */
export function asEnding<T>(promise: Promise<T>): Promise<T> {
  endings.add(promise);
  return promise;
}

export function isEnding(promise: object): boolean {
  return endings.has(promise);
}

class Watched<T> extends Promise<T> {
  onAwaited: (() => void) | undefined;

  static override get [Symbol.species](): PromiseConstructor {
    return Promise;
  }

  // oxlint-disable-next-line unicorn/no-thenable -- it is a promise
  override then<A = T, B = never>(
    onValue?: ((value: T) => A | PromiseLike<A>) | null,
    onError?: ((error: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    this.onAwaited?.();
    return super.then(onValue, onError);
  }
}
