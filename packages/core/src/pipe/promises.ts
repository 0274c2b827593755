export function isThenable<T>(value: T | PromiseLike<T>): value is PromiseLike<T> {
  return typeof value === "object" && value !== null && typeof (value as PromiseLike<T>).then === "function";
}

/**
 * For the end of a pipe: a promise that never causes an unhandled rejection, and calls `onAwaited` when someone listens.
 * It is a subclass because `await` looks for `then` only on promises that are not plain ones.
 */
export function watched<T>(source: Promise<T>, onAwaited?: () => void): Promise<T> {
  const promise = new Watched<T>((resolve, reject) => void source.then(resolve, reject));
  promise.catch(() => {});
  promise.onAwaited = onAwaited;
  return promise;
}

/** Whether it is one of those, each of which waits for a pipe to end. */
export function isEnding(promise: object): boolean {
  return promise instanceof Watched;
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
