import type { AttemptContext } from "./options.js";

/** The context of a call that can be aborted alone. A signal costs more than the rest of a call, so it is made when it is read. */
export class AbortableContext implements AttemptContext {
  /** Each context has the getter as its own, so that `{ ...context }` keeps the signal. */
  static readonly #SIGNAL = {
    enumerable: true,
    get(this: AbortableContext): AbortSignal {
      this.#controller ??= new AbortController();
      if (this.#aborted) this.#controller.abort(this.#aborted.reason);
      return this.#controller.signal;
    },
  };

  /** Static, so that the function that gets the context does not find it there. */
  static abort(context: AbortableContext, reason: unknown): void {
    context.#aborted = { reason };
    context.#controller?.abort(reason);
  }

  declare readonly signal: AbortSignal;
  readonly attempt: number;
  #controller: AbortController | undefined;
  #aborted: { readonly reason: unknown } | undefined;

  constructor(attempt = 1) {
    this.attempt = attempt;
    Object.defineProperty(this, "signal", AbortableContext.#SIGNAL);
  }
}
