import type { Conduit, Receipt, Receiver } from "@gopipes/channel/internal";
import type { Stage } from "./stage.js";

/** A stage's place at one input channel. */
export class Inlet<In, Out> implements Receiver<In> {
  readonly conduit: Conduit<In>;
  /** Whether it is in the channel's line of receivers. */
  waiting = false;
  /** Whether it will take nothing more. */
  ended = false;
  /** Whether to end as soon as the channel is empty, closed or not. */
  finishing = false;
  readonly #stage: Stage<In, Out>;

  constructor(stage: Stage<In, Out>, conduit: Conduit<In>) {
    this.#stage = stage;
    this.conduit = conduit;
    conduit.readers++;
  }

  /** Whether the stage takes items only on demand, and has none just now. */
  get idle(): boolean {
    return this.#stage.onDemand && !this.#stage.outlet.wanted;
  }

  deliver(value: In, receipt: Receipt | undefined): void {
    this.waiting = false;
    this.#stage.arrive(this, value, receipt);
  }

  end(): void {
    this.waiting = false;
    this.#stage.wake();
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
    if (conduit.closed || conduit.stocked || this.finishing || this.idle) return false;
    this.waiting = true;
    conduit.receivers.join(this);
    return true;
  }

  /** Ends if nothing more can come, and says whether it has just done so. */
  reachEnd(): boolean {
    if (this.ended || this.conduit.stocked || !(this.conduit.closed || this.finishing)) return false;
    this.leave();
    return true;
  }

  /** Takes nothing more, and leaves the channel as it is. */
  leave(): void {
    if (this.ended) return;
    this.ended = this.finishing = true;
    this.stopWaiting();
    this.conduit.readers--;
  }

  stopWaiting(): void {
    this.waiting = false;
    this.conduit.receivers.leave(this);
  }
}
