import { type Item, Pipe, type Pipeline, type Stats, type WaitingOn } from "@gopipes/core";
import { nextTurn } from "@gopipes/core/author";
import { Batch, BatchSize } from "./batch.js";
import type { Cargo } from "./cargo.js";
import { firstStage, QUIET } from "./counts.js";
import { Lane } from "./lane.js";
import { LAST_WORDS, type Thread } from "./thread.js";
import { Turns } from "./turns.js";

export interface DealOptions {
  readonly cargo: Cargo<unknown>;
  /** Items with one key go to one worker. Without it, a batch goes to whichever has room. */
  readonly key: ((item: unknown) => string) | undefined;
  /** With no `key`: the few items for which this gives one take their whole batch to that key's worker. */
  readonly rareKey: ((item: unknown) => string | undefined) | undefined;
  readonly rate: number | undefined;
  /** The workers take no more, so the pipes before have been aborted. */
  readonly onCut: () => void;
}

/**
 * Deals items to workers in batches, and sends on their lines, as records. It has the name and the counts of
 * their first stage. What a dead worker held gets its nak only at the end: sent again at once, it could kill
 * the others too.
 */
export class DealPipe extends Pipe<unknown, ArrayBuffer> {
  protected static readonly pipeName = "DealPipe";

  static newWithPipeline(
    prev: Pipeline<unknown>,
    threads: readonly Thread[],
    options: DealOptions,
  ): DealPipe {
    return new DealPipe(threads, options).follow(prev);
  }

  readonly #threads: readonly Thread[];
  readonly #options: DealOptions;
  readonly #lanes: readonly Lane[];
  readonly #turns: Turns;
  readonly #size: BatchSize;
  /** With a key, one for each lane. */
  readonly #batches: readonly Batch[];
  /** With no key: the lane to which a `rareKey` has bound the batch. */
  #bound: number | undefined;
  /** An item whose batch is full, or is bound for another lane. */
  #waiting: Item<unknown, never> | undefined;
  #wakesSoon = false;
  #input: "open" | "ended" | "dealt" = "open";

  private constructor(threads: readonly Thread[], options: DealOptions) {
    super(QUIET, { role: "source", grace: 2 * LAST_WORDS, isGathering: () => !this.#waiting });
    this.#threads = threads;
    this.#options = options;
    this.#lanes = threads.map((thread) => new Lane(thread));
    this.#turns = new Turns(this.#lanes);
    this.#size = new BatchSize(options.rate);
    const length = options.key ? threads.length : 1;
    this.#batches = Array.from({ length }, () => new Batch(options.cargo, this.#size));
  }

  override stats(): Stats {
    return firstStage(this.#threads, super.stats());
  }

  protected override onStart(): void {
    for (const thread of this.#threads) thread.onChange(() => this.act(() => {}));
  }

  protected override hasRoom(): boolean {
    return !this.#waiting;
  }

  protected onItem(item: Item<unknown, never>): void {
    const { key, rareKey } = this.#options;
    const at = key ? this.#laneOf(key(item.value)) : 0;
    const batch = this.#batches[at]!;
    const rare = key ? undefined : rareKey?.(item.value);
    const lane = rare === undefined ? undefined : this.#laneOf(rare);
    const fits = !batch.isFull && (lane === undefined || lane === (this.#bound ?? lane));
    this.#waiting = fits || this.#deal(at) ? undefined : item;
    if (this.#waiting) return;
    this.#bound ??= lane;
    batch.add(item);
    if (!this.#wakesSoon) this.#wakeSoon();
  }

  protected override step(): boolean {
    for (const lane of this.#lanes) lane.hear(this.#cut);
    if (this.wanted && this.#passOn()) return true;
    if (!this.#wakesSoon) for (const at of this.#batches.keys()) this.#deal(at);
    if (this.#waiting) this.onItem(this.#waiting);
    this.#endIfDue();
    return false;
  }

  protected override waitingOn(): WaitingOn {
    return !this.wanted && this.#lanes.some((lane) => lane.hasReply) ? "output" : "input";
  }

  protected override onInputEnd(): void {
    if (this.#input === "open") this.#input = "ended";
  }

  protected override onClose(): void {
    for (const thread of this.#threads) thread.tell({ kind: "close" });
  }

  protected override onRelease(): Promise<unknown> {
    return Promise.all(this.#threads.map((thread) => thread.abort()));
  }

  /** A batch that is not full waits only for what comes in the same turn of the event loop. */
  #wakeSoon(): void {
    this.#wakesSoon = true;
    void nextTurn().then(() => this.act(() => (this.#wakesSoon = false)));
  }

  #laneOf(key: string): number {
    return hash(key) % this.#lanes.length;
  }

  /** Deals a batch, if it has items and a worker has room. The others stand in for a worker that has gone. */
  #deal(at: number): boolean {
    const batch = this.#batches[at]!;
    if (batch.isEmpty) return false;
    const bound = this.#options.key ? at : this.#bound;
    const own = bound === undefined ? undefined : this.#lanes[bound];
    const lane = own?.isOpen ? own : this.#turns.freeLane();
    if (!lane?.hasRoom) return false;
    this.#turns.deal(batch.take(), lane);
    this.#bound = undefined;
    return true;
  }

  #passOn(): boolean {
    const next = this.#turns.next();
    if (!next) return false;
    const { lines, batch } = next.reply;
    if (batch) this.#size.learn(batch);
    if (!lines) return true;
    const { records, receipt } = lines;
    if (receipt === undefined) this.send(records);
    else this.send(records, (outcome) => next.lane.thread.tell({ kind: "settled", receipt, outcome }));
    return true;
  }

  readonly #cut = (): void => {
    if (this.#input !== "open") return;
    this.#input = "ended";
    this.cutInput();
    this.#options.onCut();
  };

  #endIfDue(): void {
    const lanes = this.#lanes;
    if (!lanes.some((lane) => lane.isOpen)) this.#cut();
    if (this.#input === "ended" && !this.#waiting && this.#batches.every((batch) => batch.isEmpty)) {
      this.#input = "dealt";
      for (const thread of this.#threads) thread.tell({ kind: "end" });
    }
    if (!lanes.every((lane) => lane.thread.isGone && !lane.hasReply)) return;
    for (const lane of lanes) lane.giveUp();
    for (const batch of this.#batches) for (const [, item] of batch.take().awaited) item.drop("aborted");
    this.#waiting?.drop("aborted");
    this.#waiting = undefined;
    this.end();
  }
}

/** Hosts that differ only in their last number spread evenly. */
function hash(key: string): number {
  let sum = 0;
  for (let at = 0; at < key.length; at++) sum = Math.imul(sum ^ key.charCodeAt(at), 0x9e37_79b1);
  return sum >>> 16;
}
