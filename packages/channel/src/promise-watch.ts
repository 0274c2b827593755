// A reaction cannot be taken off a promise, so one for each `select` would pile up on a promise that stays
// pending. Each promise gets one reaction for ever, and selects come and go on its watch.

const watches = new WeakMap<PromiseLike<unknown>, PromiseWatch>();

/** What is known of a promise. */
export class PromiseWatch {
  static of(promise: PromiseLike<unknown>): PromiseWatch {
    let watch = watches.get(promise);
    if (!watch) watches.set(promise, (watch = new PromiseWatch(promise)));
    return watch;
  }

  /** Once it has settled: gives its value, or throws its error. */
  outcome: (() => unknown) | undefined;
  /** For the first microtask, in which a promise that had already settled still looks pending. */
  isNew = true;
  readonly #listeners = new Set<() => void>();

  private constructor(promise: PromiseLike<unknown>) {
    void wellBehaved(promise).then(
      (value) => this.#settle(() => value),
      (error: unknown) =>
        this.#settle(() => {
          throw error;
        }),
    );
    void Promise.resolve().then(() => (this.isNew = false));
  }

  /** Calls `listener` when the promise settles, unless the function that it returns is called first. */
  onSettled(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  #settle(outcome: () => unknown): void {
    this.outcome = outcome;
    for (const listener of this.#listeners) listener();
  }
}

/** Not `Promise.resolve`, which takes two more microtasks over a subclass or a promise of another realm. */
function wellBehaved(promise: PromiseLike<unknown>): PromiseLike<unknown> {
  if (Object.prototype.toString.call(promise) === "[object Promise]") return promise;
  return new Promise((resolve, reject) => void promise.then(resolve, reject));
}
