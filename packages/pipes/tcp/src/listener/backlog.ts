// All that has been read and has not left. Connections take turns to have a little of it made into frames.
//
// Invariants:
// - An inflow is in `#turns` once if it needs a turn, and otherwise not at all.
// - `#queued` and `#unfinished` are the sums over all inflows. The unfinished frame of one that has ended counts
//   as queued, since only the reader can free it, and closing another connection would not.
import { Fifo } from "@gopipes/core/author";
import { Inflow, type Refusal, type Sender, type Tear } from "./inflow.js";
import type { Frame, Settings } from "./options.js";

export class Backlog {
  /** Set at `queueBytes`, and cleared at half of that, so that the connections are not told at each read. */
  isFull = false;
  readonly #settings: Settings;
  readonly #onFullChange: () => void;
  readonly #records = new Fifo<Frame | Refusal>();
  readonly #turns = new Fifo<Inflow>();
  readonly #open = new Set<Inflow>();
  #queued = 0;
  #unfinished = 0;

  constructor(settings: Settings, onFullChange: () => void) {
    this.#settings = settings;
    this.#onFullChange = onFullChange;
  }

  get bytes(): number {
    return this.#queued + this.#unfinished;
  }

  get isEmpty(): boolean {
    return this.#records.length === 0 && this.#turns.length === 0;
  }

  get hasRecord(): boolean {
    return this.#records.length > 0;
  }

  open(sender: Sender): Inflow {
    const inflow = new Inflow(sender, this.#settings.codec, this.#records);
    this.#open.add(inflow);
    return inflow;
  }

  add(inflow: Inflow, bytes: Buffer, receivedAt: number): void {
    const waited = inflow.needsTurn;
    this.#count(inflow, -1);
    inflow.add(bytes, receivedAt);
    this.#recount(inflow, waited);
  }

  end(inflow: Inflow, tear: Tear | undefined): void {
    const waited = inflow.needsTurn;
    this.#open.delete(inflow);
    this.#count(inflow, -1);
    inflow.end(tear);
    this.#recount(inflow, waited);
  }

  /** Only if `hasRecord`. */
  next(): Frame | Refusal {
    return this.#records.shift();
  }

  /** Gives the next connection its turn, and says whether any wanted one. */
  decode(): boolean {
    if (this.#turns.length === 0) return false;
    const inflow = this.#turns.shift();
    this.#count(inflow, -1);
    inflow.takeTurn();
    this.#recount(inflow, false);
    if (inflow.broken) inflow.sender.codecFailed();
    else if (inflow.queued === 0) inflow.sender.caughtUp();
    while (this.#unfinished > this.#settings.unfinishedBytes) this.#largest().sender.evict();
    return true;
  }

  #largest(): Inflow {
    return [...this.#open].reduce((most, each) => (each.unfinished > most.unfinished ? each : most));
  }

  #count(inflow: Inflow, sign: 1 | -1): void {
    this.#queued += sign * inflow.queued;
    if (inflow.ended) this.#queued += sign * inflow.unfinished;
    else this.#unfinished += sign * inflow.unfinished;
  }

  #recount(inflow: Inflow, waits: boolean): void {
    this.#count(inflow, 1);
    if (inflow.needsTurn && !waits) this.#turns.push(inflow);
    const isFull = this.#queued >= this.#settings.queueBytes / (this.isFull ? 2 : 1);
    if (isFull === this.isFull) return;
    this.isFull = isFull;
    this.#onFullChange();
  }
}
