import type { Item, Outcome } from "@gopipes/core";

type Listener = Parameters<Item<unknown, never>["onSettled"]>[0];

/** What becomes of a message. A repeat of one of its chunks hears this, however late it comes. */
export class Fate {
  #listeners: Listener[] = [];
  #outcome: Outcome | undefined;

  onSettled(listener: Listener): void {
    if (this.#outcome === undefined) this.#listeners.push(listener);
    else listener(this.#outcome);
  }

  settle(outcome: Outcome, error: unknown): void {
    this.#outcome = outcome;
    for (const listener of this.#listeners.splice(0)) listener(outcome, error);
  }
}
