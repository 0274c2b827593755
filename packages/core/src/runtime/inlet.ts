import type { Conduit, Receipt, Receiver } from "@gopipes/channel/internal";

/** What an inlet needs of its stage. */
export interface InletHost<In> {
  /** Whether the stage would take an item now, if its pipe had room. */
  readonly takesItems: boolean;
  arrive(inlet: Inlet<In>, value: In, receipt: Receipt | undefined): void;
  wake(): void;
}

/** A stage's place at one input channel. */
export class Inlet<In> implements Receiver<In> {
  readonly conduit: Conduit<In>;
  readonly #host: InletHost<In>;
  #waiting = false;
  #state: "open" | "finishing" | "ended" = "open";

  constructor(host: InletHost<In>, conduit: Conduit<In>) {
    this.#host = host;
    this.conduit = conduit;
    conduit.readers++;
  }

  /** Whether it is in the channel's queue of receivers. */
  get waiting(): boolean {
    return this.#waiting;
  }

  /** Whether it will take nothing more. */
  get ended(): boolean {
    return this.#state === "ended";
  }

  /** Whether nothing has yet told it that its input will end. */
  get isLive(): boolean {
    return this.#state === "open" && !this.conduit.closed;
  }

  deliver(value: In, receipt: Receipt | undefined): void {
    this.#waiting = false;
    this.#host.arrive(this, value, receipt);
  }

  end(): void {
    this.#waiting = false;
    this.#host.wake();
  }

  /** Waits for the next item, unless one, or the end, is already there. */
  wait(): boolean {
    if (!this.join()) return false;
    this.conduit.supplier?.demand();
    return true;
  }

  /** As `wait`, without telling the pipe before, so that no code runs. */
  join(): boolean {
    const { conduit } = this;
    if (conduit.closed || conduit.stocked || this.#state !== "open" || !this.#host.takesItems) return false;
    this.#waiting = true;
    conduit.receivers.join(this);
    return true;
  }

  /** Ends if nothing more can come, and says whether it has just done so. */
  reachEnd(): boolean {
    if (this.ended || this.conduit.stocked || !(this.conduit.closed || this.#state === "finishing"))
      return false;
    this.leave();
    return true;
  }

  /** Ends as soon as the channel is empty, closed or not. */
  finish(): void {
    if (this.#state === "open") this.#state = "finishing";
  }

  /** Takes nothing more, and leaves the channel as it is. */
  leave(): void {
    if (this.ended) return;
    this.#state = "ended";
    this.stopWaiting();
    this.conduit.readers--;
  }

  stopWaiting(): void {
    this.#waiting = false;
    this.conduit.receivers.leave(this);
  }
}
