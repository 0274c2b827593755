import type { Item, Outcome } from "@gopipes/core";
import { Fifo } from "@gopipes/core/author";
import type { Packed } from "./batch.js";
import { type Reply, weight, WINDOW } from "./messages.js";
import type { Thread } from "./thread.js";

/** Enough that a worker does not run dry while the main thread is busy. */
const MOST_BATCHES = 4;

const SETTLE: Readonly<Record<Outcome, (item: Item<unknown, never>) => void>> = {
  ack: (item) => item.finish(),
  reject: (item) => item.drop("error"),
  nak: (item) => item.drop("aborted"),
};

/** What is on its way to one worker, and back. */
export class Lane {
  readonly thread: Thread;
  readonly #replies = new Fifo<Reply>();
  readonly #awaited = new Map<number, Item<unknown, never>>();
  #batches = 0;
  #passedOn = 0;
  #stopped = false;

  constructor(thread: Thread) {
    this.thread = thread;
  }

  /** Those that were dealt, and whose lines have not all been passed on. So a slow output stops the dealing. */
  get batches(): number {
    return this.#batches;
  }

  /** Whether the worker will take more, now or later. */
  get isOpen(): boolean {
    return !this.#stopped && !this.thread.isGone;
  }

  get hasRoom(): boolean {
    return this.isOpen && this.#batches < MOST_BATCHES;
  }

  get hasReply(): boolean {
    return this.#replies.length > 0;
  }

  deal({ count, records, awaited }: Packed): void {
    for (const [at, item] of awaited) this.#awaited.set(this.thread.dealt + at, item);
    this.thread.dealt += count;
    this.#batches++;
    this.thread.tell({ kind: "batch", records, receipts: awaited.length > 0 });
  }

  /** Takes in the news. `onStop` comes before any nak, or the source would send the same item to another worker. */
  hear(onStop: () => void): void {
    for (let news; (news = this.thread.nextNews());) {
      if (news.stopped && !this.#stopped) onStop();
      this.#stopped ||= news.stopped;
      if (news.lines || news.batch) this.#replies.push(news);
      for (const outcome of ["ack", "reject", "nak"] as const)
        for (const number of news.settled[outcome]) this.#settle(number, outcome);
    }
  }

  takeReply(): Reply {
    const reply = this.#replies.shift();
    if (reply.batch) this.#batches--;
    if (reply.lines) this.#passedOn += weight(reply.lines);
    if (this.#passedOn >= WINDOW / 8) {
      this.thread.tell({ kind: "room", weight: this.#passedOn });
      this.#passedOn = 0;
    }
    return reply;
  }

  /** Naks what the worker has not answered for. */
  giveUp(): void {
    for (const number of this.#awaited.keys()) this.#settle(number, "nak");
  }

  #settle(number: number, outcome: Outcome): void {
    const item = this.#awaited.get(number);
    this.#awaited.delete(number);
    if (item) SETTLE[outcome](item);
  }
}
