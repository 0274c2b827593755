import { type Item, type PipeOptions, SinkPipe, type WaitingOn } from "@gopipes/core";
import { isDiskFull } from "@gopipes/core/author";
import type { Files, Surroundings, Write } from "./files.js";
import type { Settings } from "./options.js";

/** Node cannot wait for a bare descriptor, so a reader that is behind, or a full disk, is tried again, ever less often. */
const LONGEST_RETRY = 64;

/** When lines are written, synced and finished. Where they go is up to its `Files`. */
export abstract class AppendSink<T> extends SinkPipe<T> {
  readonly #alarm = this.alarm(() => (this.#due = true));
  readonly #maintenance = this.alarm(() => this.#maintain(), { background: true });
  #settings!: Settings;
  #files!: Files<T>;
  #due = false;
  #maintenanceDue = false;
  /** Above 0 while the reader is behind, or the disk is full. */
  #retryDelay = 0;
  #diskFull = false;
  #syncing: Promise<void> | undefined;

  protected constructor(options: PipeOptions<T>) {
    super(options, { grace: 5000, isGathering: () => !this.#due && this.hasRoom() });
  }

  /** @internal For `onStart`. */
  protected writeTo(settings: Settings, open: (surroundings: Surroundings) => Files<T>): void {
    this.#settings = settings;
    this.#files = open({ ...settings, clock: this.clock, context: this.context });
    this.#maintain();
  }

  /**
   * Opens each path anew, after something else has renamed its file. If that fails it throws, and the
   * pipe goes on with the file that it has. It does nothing for a descriptor, or once the pipe has ended.
   */
  reopen(): void {
    if (this.stopped) return;
    this.#files.reopen();
    this.act(() => this.#maintain());
  }

  protected override hasRoom(): boolean {
    return !this.#files.waiting.isFull && !this.#syncing;
  }

  protected onItem(item: Item<T, never>): void {
    const files = this.#files;
    const { waiting } = files;
    const isFirst = waiting.isEmpty;
    files.add(item);
    if (isFirst) this.#alarm.set(this.clock.now() + files.linger);
    const isEnough = waiting.isFull || (waiting.isAmple && !(this.#settings.sync ?? item.hasReceipt));
    if (isEnough && this.#retryDelay === 0) this.#due = true;
  }

  protected override onInputEnd(): void {
    this.#due = true;
  }

  protected override step(): boolean {
    if (!this.#due || this.#syncing || this.#files.waiting.isEmpty) return false;
    const writes = this.#write();
    if (writes.length === 0) return this.#retryLater();

    this.#retryDelay = 0;
    const durable: Write[] = [];
    for (const write of writes) {
      if (this.#needsSync(write)) durable.push(write);
      else this.#finish(write, false);
    }
    if (durable.length > 0) this.#syncing = this.#finishOnceSynced(durable);
    return true;
  }

  protected override waitingOn(): WaitingOn | undefined {
    if (this.#diskFull) return "disk space";
    return this.#retryDelay > 0 ? "output" : undefined;
  }

  protected override async onRelease(): Promise<void> {
    await this.#syncing;
    await this.#files.close();
  }

  /** It may close files, so it waits for a sync that is under way. */
  #maintain(): void {
    this.#maintenanceDue = this.#syncing !== undefined;
    if (this.#maintenanceDue || this.stopped) return;
    const delay = this.#files.maintain();
    this.#maintenance.set(this.clock.now() + delay);
  }

  #write(): Write[] {
    const { waitsForRoom, onOutage } = this.#settings;
    try {
      const writes = this.#files.write();
      if (this.#diskFull && writes.length > 0) {
        this.#diskFull = false;
        onOutage(undefined);
      }
      return writes;
    } catch (error) {
      if (!waitsForRoom || !this.#files.areRegular || !isDiskFull(error)) throw error;
      if (!this.#diskFull) onOutage(error as Error);
      this.#diskFull = true;
      return [];
    }
  }

  #retryLater(): false {
    this.#due = false;
    this.#retryDelay = Math.min(this.#retryDelay * 2 || 1, LONGEST_RETRY);
    this.#alarm.set(this.clock.now() + this.#retryDelay);
    return false;
  }

  #needsSync({ items }: Write): boolean {
    return this.#files.areRegular && (this.#settings.sync ?? items.some((item) => item.hasReceipt));
  }

  /** Every sync is waited for, even after one has failed, so that no descriptor is closed under another. */
  async #finishOnceSynced(writes: readonly Write[]): Promise<void> {
    const results = await Promise.allSettled(writes.map(({ destination }) => destination.sync()));
    const failed = results.find((result) => result.status === "rejected");
    if (failed) return this.fail(failed.reason);
    this.act(() => {
      this.#syncing = undefined;
      for (const write of writes) this.#finish(write, true);
      if (this.#maintenanceDue) this.#maintain();
    });
  }

  #finish(write: Write, durably: boolean): void {
    if (this.stopped) return;
    this.#files.finish(write, durably);
    if (!this.#files.waiting.isEmpty) return;
    this.#due = false;
    this.#alarm.set(Infinity);
  }
}
