import { hasMethods, refuse } from "@gopipes/channel/internal";
import { isThenable } from "./promises.js";

/** In place of a value: the iterable has ended. */
const END: unique symbol = Symbol.for("gopipes.end");

export type Pulled<T> = T | typeof END;

export function isEnd(pulled: unknown): pulled is typeof END {
  // The type test first, since comparing values of mixed types is slow.
  return typeof pulled === "symbol" && pulled === END;
}

export function checkIterable<I>(name: string, iterable: I): I {
  const fits = hasMethods(iterable, Symbol.iterator) || hasMethods(iterable, Symbol.asyncIterator);
  return fits ? iterable : refuse(name, "an iterable or an async iterable", iterable);
}

/** Reads an iterable as `for await` does, but makes a promise only where it has to wait. */
export class Pull<T> {
  readonly #iterator: Iterator<T | PromiseLike<T>> | AsyncIterator<T>;
  readonly #isAsync: boolean;
  #over = false;

  constructor(iterable: Iterable<T | PromiseLike<T>> | AsyncIterable<T>) {
    const iterate = (iterable as Partial<AsyncIterable<T>>)[Symbol.asyncIterator];
    this.#isAsync = iterate !== undefined;
    this.#iterator = iterate ? iterate.call(iterable) : (iterable as Iterable<T>)[Symbol.iterator]();
  }

  next(): Pulled<T> | PromiseLike<Pulled<T>> {
    const step = this.#iterator.next();
    if (this.#isAsync && isThenable(step)) return step.then((result) => this.#unwrap(result));
    return this.#unwrap(step as IteratorResult<T>);
  }

  /** Lets an iterator that has not ended clean up. */
  async stop(): Promise<void> {
    if (this.#over) return;
    this.#over = true;
    await this.#iterator.return?.();
  }

  #unwrap(result: IteratorResult<T>): Pulled<T> {
    if (!result.done) return result.value;
    this.#over = true;
    return END;
  }
}
