import { HTTPError, retryAfterOf } from "./error.js";

/** An outage lasts from a failed attempt until the server answers for good while no other request is failing. */
export class Outage {
  readonly #tell: (error: Error | undefined) => void;
  /** Each request's latest error. */
  readonly #failing = new Map<object, Error>();
  readonly #told = new Set<number | string>();

  constructor(tell: (error: Error | undefined) => void) {
    this.#tell = tell;
  }

  get isOn(): boolean {
    return this.#failing.size > 0;
  }

  /** A `Retry-After` speaks for the server, so it holds for new requests too. */
  get asksForPause(): boolean {
    return [...this.#failing.values()].some((error) => retryAfterOf(error) !== undefined);
  }

  /** A new cause is told too, or a batch that the server fails on would pass for the outage before it. */
  failed(request: object, error: Error, { quietly = false } = {}): void {
    this.#failing.set(request, error);
    const cause = (error instanceof HTTPError ? (error.status ?? error.code) : undefined) ?? error.name;
    if (quietly || this.#told.has(cause)) return;
    this.#told.add(cause);
    this.#tell(error);
  }

  /** The request is tried no more. */
  ended(request: object, { answered }: { readonly answered: boolean }): void {
    this.#failing.delete(request);
    if (!answered || this.isOn || this.#told.size === 0) return;
    this.#told.clear();
    this.#tell(undefined);
  }
}
