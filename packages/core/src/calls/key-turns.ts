import type { Key } from "../key.js";
import { isThenable } from "../pipe/promises.js";
import type { Gate } from "./gate.js";
import type { AttemptContext, Callee } from "./options.js";

/** Has the calls for one key take turns. A key is remembered only while it has a call. */
export class KeyTurns<In> {
  readonly #gate: Gate;
  readonly #fn: Callee<In>;
  readonly #keyOf: (item: In) => Key;
  /** For each key: resolves when its latest call has ended. */
  readonly #ends = new Map<Key, Promise<void>>();

  constructor(gate: Gate, fn: Callee<In>, keyOf: (item: In) => Key) {
    this.#gate = gate;
    this.#fn = fn;
    this.#keyOf = keyOf;
  }

  /** Keys that have a call under way. */
  get busy(): number {
    return this.#ends.size;
  }

  readonly call: Callee<In> = (value, context) => {
    const fn = this.#fn;
    const key = this.#keyOf(value);
    const before = this.#ends.get(key);
    const result = before ? this.#callAfter(before, value, context) : fn(value, context);
    return isThenable(result) ? this.#hold(key, Promise.resolve(result)) : result;
  };

  async #callAfter(before: Promise<void>, value: In, context: AttemptContext): Promise<unknown> {
    await before;
    if (this.#gate.isPaused) await this.#gate.resumed();
    return this.#gate.pass(this.#fn, value, context);
  }

  /** The stage listens to `call` after this does, so it finds the key free when it hears of the end. */
  #hold(key: Key, call: Promise<unknown>): Promise<unknown> {
    const free = (): void => {
      if (this.#ends.get(key) === end) this.#ends.delete(key);
    };
    const end = call.then(free, free);
    this.#ends.set(key, end);
    return call;
  }
}
