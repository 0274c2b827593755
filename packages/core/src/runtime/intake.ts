import { Choice } from "./choice.js";
import type { Inlet } from "./inlet.js";
import type { Input } from "./inputs.js";

/** All the inputs of one stage. */
export class Intake<In> {
  readonly #inputs: Input<In>[] = [];
  readonly #passesOn: boolean;
  /** The usual case, which needs no loop. */
  #only: Inlet<In> | undefined;
  #choice: Choice<In> | undefined;
  #ended = false;
  #aborted = false;
  #pauses = 0;
  readonly #resumeListeners = new Set<() => void>();

  /** A pipe that only passes items on can take one from each input at once. Any other takes turns. */
  constructor(passesOn: boolean) {
    this.#passesOn = passesOn;
  }

  get size(): number {
    return this.#inputs.length;
  }

  /** Whether every input has ended, as `reachEnd` last found. */
  get ended(): boolean {
    return this.#ended;
  }

  get paused(): boolean {
    return this.#pauses > 0;
  }

  /** Whether an item at one input makes the others stop waiting. */
  get takesTurns(): boolean {
    return this.#choice !== undefined;
  }

  get borrows(): boolean {
    return this.#inputs.some(({ borrowed }) => borrowed);
  }

  get followsPipeline(): boolean {
    return this.#inputs.some(({ inlet }) => inlet.conduit.owned);
  }

  /** Whether it has one input, whose next item is sure to come here. */
  get isNextInLine(): boolean {
    const inlet = this.#only;
    return inlet !== undefined && inlet.conduit.receivers.first === inlet;
  }

  /** Adds inputs, and waits at them. It runs no other code. */
  add(inputs: readonly Input<In>[]): void {
    for (const input of inputs) this.#inputs.push(input);
    this.#only = this.#inputs.length === 1 ? this.#inputs[0]?.inlet : undefined;
    if (this.#inputs.length > 1 && !this.#passesOn) this.#choice ??= new Choice(this.#inputs);
    for (const { inlet } of this.#inputs) if (!inlet.waiting) inlet.join();
  }

  /** Tells the pipes before that this one waits. */
  announce(): void {
    for (const { inlet } of this.#inputs) inlet.conduit.supplier?.demand();
  }

  /** Lets `take` try the inputs, and says whether it got an item. */
  ask(take: (inlet: Inlet<In>) => boolean): boolean {
    if (this.#only !== undefined) return take(this.#only);
    if (this.#choice) return this.#choice.ask(take);
    let took = false;
    for (const { inlet } of this.#inputs) took = take(inlet) || took;
    return took;
  }

  /** An item has come from `inlet`. */
  commit(inlet: Inlet<In>): void {
    this.#choice?.commit(inlet);
  }

  stopWaiting(): void {
    for (const { inlet } of this.#inputs) inlet.stopWaiting();
  }

  pause(): void {
    this.#pauses++;
    this.stopWaiting();
  }

  resume(): void {
    if (--this.#pauses === 0) for (const listener of this.#resumeListeners) listener();
  }

  /** Calls `listener` when the last pause ends, until the function that it returns is called. */
  onResume(listener: () => void): () => void {
    this.#resumeListeners.add(listener);
    return () => void this.#resumeListeners.delete(listener);
  }

  /** Ends the inputs that can give no more, and says whether that was the last. */
  reachEnd(onFailure: (error: unknown) => void): boolean {
    return !this.#ended && this.#only?.isLive !== true && this.#endInputs(onFailure);
  }

  #endInputs(onFailure: (error: unknown) => void): boolean {
    let open = false;
    for (const { inlet } of this.#inputs) {
      if (inlet.reachEnd() && inlet.conduit.error !== undefined) {
        inlet.conduit.errorSeen = true;
        onFailure(inlet.conduit.error);
      }
      open ||= !inlet.ended;
    }
    return (this.#ended = !open);
  }

  /** Brings every input to its end, losing nothing. */
  close(): void {
    if (!this.#aborted) for (const input of this.#inputs) input.close();
  }

  /** Ends every input at once. Only the first call counts. */
  abort(cause: unknown): void {
    if (this.#aborted) return;
    this.#aborted = true;
    for (const input of this.#inputs) input.abort(cause);
  }

  /** Waits for the inputs that have resources of their own to let go of. It never rejects. */
  released(): Promise<unknown> | undefined {
    if (!this.#inputs.some((input) => "released" in input)) return undefined;
    return Promise.all(this.#inputs.map(async (input) => input.released?.()));
  }
}
