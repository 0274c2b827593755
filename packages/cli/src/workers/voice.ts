import { causeOf } from "@gopipes/core/author";
import type { Rejects } from "../ingest/rejects.js";
import { say } from "../terminal.js";
import type { Listener, Thread } from "./thread.js";

/** What a line is about: all before its cause. */
const TOPIC = /^(?:warning: )?[^:]*/;

/** Makes many workers sound like one: what each of them says, or fails with, is told once. */
export class Voice implements Listener {
  rejects: Rejects | undefined;
  failedStage: string | undefined;
  readonly #speakers = new Map<string | undefined, Thread>();
  readonly #failures = new Map<string, unknown>();
  #onFailure: (failure: unknown) => void = () => {};

  /** Replaces the listener, which also hears the failures so far. A repeat is the same object. */
  onFailure(listener: (failure: unknown) => void): void {
    this.#onFailure = listener;
    for (const failure of this.#failures.values()) listener(failure);
  }

  say(line: string, thread: Thread): void {
    const topic = TOPIC.exec(line)?.[0];
    if (!this.#speakers.has(topic)) this.#speakers.set(topic, thread);
    if (this.#speakers.get(topic) === thread) say(line);
  }

  fail(cause: string, stage?: string): void {
    this.failedStage ??= stage;
    if (!this.#failures.has(cause)) this.#failures.set(cause, new Error(cause));
    this.#onFailure(this.#failures.get(cause));
  }

  async keep(rejection: unknown, durably: boolean): Promise<void> {
    try {
      await this.rejects?.keep(rejection, durably);
    } catch (error) {
      // The worker will fail with its words, and that is no second failure.
      this.#failures.set(causeOf(error), error);
      throw error;
    }
  }
}
