import { Channel } from "@gopipes/channel";
import { type Conduit, conduitOf, Fifo, type Receipt, type Supplier } from "@gopipes/channel/internal";
import { CHANSIZE } from "../pipeline.js";
import { descend, unwind } from "./scheduler.js";

/** An item that a value came of. It counts as held until all its values have left. */
export interface Origin {
  valueQueued(): void;
  valueLeft(): void;
}

/** The next pipe's fused path. */
export interface Shortcut<T> {
  readonly isOpen: boolean;
  run(value: T, receipt: Receipt | undefined): void;
}

interface Unsent<T> {
  readonly value: T;
  readonly receipt: Receipt | undefined;
  readonly origins: readonly Origin[];
}

/** A stage's output channel, and the values that wait for a receiver there. */
export class Outlet<T> {
  readonly channel: Channel<T>;
  readonly conduit: Conduit<T>;
  readonly #unsent = new Fifo<Unsent<T>>();
  /** The channels of a pipe that feeds several branches. They end when `channel` does. */
  readonly #taps = new Set<Pick<Conduit<unknown>, "close">>();
  #shortcut: Shortcut<T> | undefined;
  #sent = 0;
  #clear = true;
  #state: "open" | "shut" | "ended" = "open";

  constructor(supplier: Supplier, capacity = CHANSIZE) {
    this.channel = new Channel(capacity);
    this.conduit = conduitOf("outChan", this.channel);
    this.conduit.supplier = supplier;
  }

  get sent(): number {
    return this.#sent;
  }

  /** No value waits, and the stage has not been stopped. */
  get clear(): boolean {
    return this.#clear;
  }

  /** Values wait for a receiver, whose coming will wake the stage. */
  get backedUp(): boolean {
    return this.#unsent.length > 0;
  }

  /** Whether the stage itself has closed the channel. */
  get ended(): boolean {
    return this.#state === "ended";
  }

  /** Whether a value would leave at once. */
  get wanted(): boolean {
    return this.#clear && this.conduit.wanted;
  }

  leadTo(shortcut: Shortcut<T>): void {
    this.#shortcut = shortcut;
  }

  /** Sends a value that is `wanted`. It is counted first, since the receiver may read the counts. */
  hand(value: T, receipt: Receipt | undefined): void {
    this.#sent++;
    if (this.#shortcut?.isOpen) this.#shortcut.run(value, receipt);
    else this.conduit.put(value, receipt);
  }

  /** Sends a value now, or when its turn comes. */
  send(value: T, receipt: Receipt | undefined, origins: readonly Origin[]): void {
    if (this.ended) refuseLateValue(receipt);
    for (const origin of origins) origin.valueQueued();
    this.#unsent.push({ value, receipt, origins });
    this.#clear = false;
    this.flush();
  }

  flush(): void {
    while (this.#unsent.length > 0 && this.#state === "open" && this.conduit.wanted) this.#sendOldest();
  }

  /** While other values wait behind it, a stage has nothing to do when one leaves, and so need not run. */
  restock(): void {
    if (this.#unsent.length < 2 || this.#state !== "open") return;
    descend();
    this.#sendOldest();
    unwind();
  }

  /** Takes the receipts off the values in the channel, and naks them. */
  nakUnread(): void {
    const { conduit } = this;
    const unread = Array.from(
      { length: conduit.length },
      () => [conduit.take(), conduit.takeReceipt()] as const,
    );
    for (const [value] of unread) conduit.put(value, undefined);
    for (const [, receipt] of unread) receipt?.("nak");
  }

  widen(capacity: number): void {
    this.conduit.capacity = Math.max(this.conduit.capacity, capacity);
  }

  /** Lets nothing more leave by itself. */
  shut(): void {
    if (this.#state === "open") this.#state = "shut";
    this.#clear = false;
  }

  /** Puts the waiting values in the channel, room or not, so that a failure comes behind them. */
  force(): void {
    while (this.#unsent.length > 0 && !this.conduit.closed) this.#sendOldest();
  }

  /** Closes the channel. The receipts of values that still wait go to `unsent`; their items are the ledger's to drop. */
  end(error: unknown, unsent: (receipt: Receipt) => void): void {
    this.#state = "ended";
    while (this.#unsent.length > 0) {
      const { receipt } = this.#unsent.shift();
      if (receipt) unsent(receipt);
    }
    this.conduit.close(error);
    for (const tap of this.#taps) tap.close(error);
  }

  addTap<V>(tap: Conduit<V>): void {
    if (this.ended) tap.close(this.conduit.error);
    else this.#taps.add(tap);
  }

  removeTap<V>(tap: Conduit<V>): void {
    this.#taps.delete(tap);
  }

  /** As `hand`, to one of the taps. */
  handTo<V>(tap: Conduit<V>, value: V, receipt: Receipt | undefined): void {
    this.#sent++;
    tap.put(value, receipt);
  }

  #sendOldest(): void {
    const { value, receipt, origins } = this.#unsent.shift();
    this.#clear = this.#unsent.length === 0 && this.#state === "open";
    for (const origin of origins) origin.valueLeft();
    this.hand(value, receipt);
  }
}

/** The item has already given up `receipt`, so nothing else would settle it. */
function refuseLateValue(receipt: Receipt | undefined): never {
  const error = new Error("A pipe emitted a value after its output had ended");
  receipt?.("nak", error);
  throw error;
}
