// The spool's way in: items are gathered, committed together, and acked. A full disk makes them wait here.
import type { Clock } from "@gopipes/channel";
import type { Alarm, Item } from "@gopipes/core";
import { nextTurn } from "@gopipes/core/author";
import { Group } from "./group.js";
import type { Commit, Store } from "./store.js";

const FULL_DISK_RETRY = 100;
/** How often a file that holds items is looked at, and how long a disk must have had room to count as back. */
const WATCH_INTERVAL = 1000;

/** What it needs of its pipe. */
export interface Host {
  readonly clock: Clock;
  stopped(): boolean;
  act(change: () => void): void;
  fail(error: unknown): void;
  alarm(ring: () => void, options?: { background: boolean }): Alarm;
  onOutage(error: Error | undefined): void;
}

export class Committer<T> {
  readonly #store: Store;
  readonly #host: Host;
  readonly #retry: Alarm;
  readonly #watch: Alarm;
  #filling: Group<T>;
  /** What the commit under way has, or a full disk has left over. */
  #committing: Group<T>;
  #commit: Promise<void> | undefined;
  #diskFull = false;
  /** When the disk was last full, until `onOutage` has heard that it is back. */
  #fullAt: number | undefined;

  constructor(store: Store, segmentSize: number, host: Host) {
    this.#store = store;
    this.#host = host;
    this.#filling = new Group(segmentSize);
    this.#committing = new Group(segmentSize);
    this.#retry = host.alarm(() => this.commitSoon());
    this.#watch = host.alarm(() => this.#look(), { background: true });
    this.#keepWatch();
  }

  get hasRoom(): boolean {
    return !this.#filling.isFull;
  }

  get diskFull(): boolean {
    return this.#diskFull;
  }

  /** Of the items that are not yet stored. */
  get bytes(): number {
    return this.#committing.bytes + this.#filling.bytes;
  }

  add(item: Item<T, T>, record: string | Buffer, size: number): void {
    this.#filling.add(item, record, size);
    this.commitSoon();
  }

  /** All that comes in this turn, or while the last commit is being synced, shares the next. */
  commitSoon(): void {
    if (!this.#host.stopped()) this.#commit ??= nextTurn().then(() => this.#commitGroup());
  }

  /** Waits for the commit under way, and rejects if that has failed since the pipe stopped. */
  async close(): Promise<void> {
    try {
      await this.#commit;
    } finally {
      for (const group of [this.#filling, this.#committing]) group.shift(Infinity);
    }
  }

  async #commitGroup(): Promise<void> {
    const host = this.#host;
    if (host.stopped()) return;
    if (this.#committing.items.length === 0)
      [this.#committing, this.#filling] = [this.#filling, this.#committing];
    try {
      const committed = this.#store.commit(this.#committing.drafts);
      // There is room for the next group now.
      host.act(() => {});
      const commit = await committed;
      host.act(() => this.#committed(commit));
    } catch (error) {
      if (host.stopped()) throw error;
      host.fail(error);
    }
  }

  #committed({ drafts, full }: Commit): void {
    this.#commit = undefined;
    this.#diskFull = full !== undefined;
    for (const item of this.#committing.shift(drafts)) item.finish();
    if (full) {
      if (this.#fullAt === undefined) this.#host.onOutage(full);
      this.#fullAt = this.#host.clock.now();
      this.#retry.set(this.#fullAt + FULL_DISK_RETRY);
    } else if (this.#filling.items.length > 0 || this.#store.hasChanges) this.commitSoon();
    this.#keepWatch();
  }

  #keepWatch(): void {
    const matters = this.#store.items > 0 || this.#fullAt !== undefined;
    if (matters && this.#watch.time === Infinity) this.#watch.set(this.#host.clock.now() + WATCH_INTERVAL);
  }

  /** While the output is away and nothing comes, nothing else would notice that the items have gone. */
  #look(): void {
    if (!this.#commit) this.#store.check();
    const fullAt = this.#diskFull ? undefined : this.#fullAt;
    if (fullAt !== undefined && this.#host.clock.now() - fullAt >= WATCH_INTERVAL) {
      this.#fullAt = undefined;
      this.#host.onOutage(undefined);
    }
    this.#keepWatch();
  }
}
