import type { Node } from "../graph/node.js";

export function isThenable<T>(value: T | PromiseLike<T>): value is PromiseLike<T> {
  return typeof value === "object" && value !== null && typeof (value as PromiseLike<T>).then === "function";
}

/**
 * For the end of `stage`: a promise that never causes an unhandled rejection, and calls `onAwaited` when
 * someone listens. It is a subclass because `await` looks for `then` only on promises that are not plain ones.
 */
export function watched<T>(stage: Node, source: Promise<T>, onAwaited?: () => void): Promise<T> {
  const promise = new Watched<T>((resolve, reject) => void source.then(resolve, reject));
  promise.catch(() => {});
  promise.onAwaited = onAwaited;
  promise.stage = stage;
  return promise;
}

/** The stage whose end it is, if `watched` has made the promise. */
export function stageEnding(promise: object): Node | undefined {
  return promise instanceof Watched ? promise.stage : undefined;
}

class Watched<T> extends Promise<T> {
  onAwaited: (() => void) | undefined;
  #stage: Node | undefined;

  get stage(): Node | undefined {
    return this.#stage;
  }

  set stage(stage: Node | undefined) {
    this.#stage = stage;
  }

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
