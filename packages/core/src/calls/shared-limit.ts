import type { Gate } from "./gate.js";
import type { Callee, Limit } from "./options.js";

/** Stands in for the width of a limit that has none. */
const WIDEST = 1024;

const PAUSED = Symbol("paused");

/** Makes each call of a function in a slot of a `p-limit` function. */
export class SharedLimit<In> {
  readonly #gate: Gate;
  readonly #fn: Callee<In>;
  readonly #limit: Limit;
  readonly #onRaised: () => void;
  #calls = 0;
  #watching = false;

  constructor(gate: Gate, fn: Callee<In>, limit: Limit, onRaised: () => void) {
    this.#gate = gate;
    this.#fn = fn;
    this.#limit = limit;
    this.#onRaised = onRaised;
  }

  get width(): number {
    const { concurrency } = this.#limit;
    return concurrency === Infinity ? WIDEST : concurrency;
  }

  readonly call: Callee<In> = async (value, context) => {
    const [gate, limit] = [this.#gate, this.#limit];
    this.#calls++;
    try {
      for (;;) {
        // A call gives its slot back for a pause, which may last until another pipe's call has had one.
        const turn = limit(() => (gate.isPaused ? PAUSED : gate.pass(this.#fn, value, context)));
        this.#watch();
        const result = await turn;
        if (result !== PAUSED) return result;
        await gate.resumed();
      }
    } finally {
      this.#calls--;
    }
  };

  /** A limit that is raised tells nobody, but starts what waits in it. So a pipe that is full leaves a task there. */
  #watch(): void {
    const [limit, width] = [this.#limit, this.#limit.concurrency];
    if (this.#watching || this.#calls < width) return;
    this.#watching = true;
    void limit(() => {
      this.#watching = false;
      if (limit.concurrency > width) this.#onRaised();
    });
  }
}
