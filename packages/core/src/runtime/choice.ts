import type { Inlet } from "./inlet.js";
import type { Input } from "./inputs.js";

/**
 * Waits on several inputs as a `select` does: once one gives an item, the others stop waiting, since
 * the pipe may have room for only that one. The inputs take turns.
 */
export class Choice<In> {
  readonly #inputs: readonly Input<In>[];
  #first = 0;
  #committed = false;

  constructor(inputs: readonly Input<In>[]) {
    this.#inputs = inputs;
  }

  /** Tries the inlets until one gives an item, and says whether one did. */
  ask(intake: (inlet: Inlet<In>) => void): boolean {
    const inputs = this.#inputs;
    const first = this.#first;
    this.#committed = false;
    for (let turn = 0; turn < inputs.length && !this.#committed; turn++)
      intake((inputs[(first + turn) % inputs.length] as Input<In>).inlet);
    return this.#committed;
  }

  commit(chosen: Inlet<In>): void {
    this.#committed = true;
    this.#inputs.forEach(({ inlet }, index) => {
      if (inlet === chosen) this.#first = index + 1;
      else if (inlet.waiting) inlet.stopWaiting();
    });
  }
}
