import { Channel } from "@gopipes/channel";
import { type Conduit, conduitOf, Fifo, type Receipt } from "@gopipes/channel/internal";
import type { HeldItem } from "../items/item.js";
import type { Lane } from "./fused-path.js";
import type { Ledger } from "../items/ledger.js";
import { CHANSIZE } from "../pipeline.js";

interface Unsent<In, Out> {
  readonly value: Out;
  readonly receipt: Receipt | undefined;
  /** The items that the value came of. They count as held until it has left. */
  readonly items: readonly HeldItem<In, Out>[];
}

/** A stage's output channel, and the values that wait for a receiver there. */
export class Outlet<In, Out> {
  readonly channel: Channel<Out>;
  readonly conduit: Conduit<Out>;
  sent = 0;
  /** No value waits, and the stage has not been stopped. */
  clear = true;
  /** Whether the stage itself has closed the channel. */
  ended = false;
  /** The lane of the pipe that owns this one, if it has one. */
  nextLane: Lane<Out, unknown> | undefined;
  /** The channels of a pipe that feeds several branches. They end when `channel` does. */
  readonly taps = new Set<Conduit<In>>();
  #shut = false;
  readonly #ledger: Ledger<In, Out>;
  readonly #unsent = new Fifo<Unsent<In, Out>>();

  constructor(ledger: Ledger<In, Out>, capacity = CHANSIZE) {
    this.#ledger = ledger;
    this.channel = new Channel(capacity);
    this.conduit = conduitOf("outChan", this.channel);
  }

  /** Whether a value would leave at once. */
  get wanted(): boolean {
    return this.clear && this.conduit.wanted;
  }

  /** Sends a value that is `wanted`. It is counted first, since the receiver may read the counts. */
  hand(value: Out, receipt: Receipt | undefined): void {
    this.sent++;
    if (this.nextLane?.isOpen) this.nextLane.run(value, receipt);
    else this.conduit.put(value, receipt);
  }

  /** Sends a value now, or when its turn comes. */
  send(value: Out, receipt: Receipt | undefined, items: readonly HeldItem<In, Out>[]): void {
    if (this.ended) throw new Error("A pipe emitted a value after its output had ended");
    for (const item of items) item.unsent++;
    this.#unsent.push({ value, receipt, items });
    this.clear = false;
    this.flush();
  }

  flush(): void {
    while (this.#unsent.length > 0 && !this.#shut && this.conduit.wanted) this.#sendOldest();
  }

  /** Lets nothing more leave by itself. */
  shut(): void {
    this.#shut = true;
    this.clear = false;
  }

  /** Puts the waiting values in the channel, room or not, so that a failure comes behind them. */
  force(): void {
    while (this.#unsent.length > 0 && !this.conduit.closed) this.#sendOldest();
  }

  /** Closes the channel. The items behind values that still wait are the ledger's to drop. */
  end(error: unknown): void {
    this.ended = true;
    while (this.#unsent.length > 0) this.#unsent.shift().receipt?.("nak");
    this.conduit.close(error);
    for (const tap of this.taps) tap.close(error);
  }

  #sendOldest(): void {
    const { value, receipt, items } = this.#unsent.shift();
    this.clear = this.#unsent.length === 0 && !this.#shut;
    for (const item of items) if (--item.unsent === 0 && item.state === "sealed") this.#ledger.finish(item);
    this.hand(value, receipt);
  }
}
