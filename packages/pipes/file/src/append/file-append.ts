import { resolve } from "node:path";
import type { ReceiveChannel } from "@gopipes/channel";
import { type Item, type Pipeline, type PipeOptions, SinkPipe, type WaitingOn } from "@gopipes/core";
import {
  checkBoolean,
  checkChoice,
  checkFunction,
  checkInteger,
  isDiskFull,
  type OwnOptionNames,
  refuse,
  warn,
} from "@gopipes/core/author";
import { Destination } from "./destination.js";
import { type Appendable, type FileRecord, Group, type HeldRecord } from "./group.js";
import { removeTornLine } from "./torn-line.js";

export interface FileAppendOptions<T = FileRecord> extends PipeOptions<T> {
  /** The most bytes in one file. Before a record that would pass it, the file is renamed and begun anew. */
  readonly rotate?: number | undefined;
  /** Whether a record is on disk before it is finished. By default, only a write with a receipt is synced. */
  readonly sync?: boolean | undefined;
  /** Whether a full disk fails the pipe, the default, or holds its senders back until there is room. */
  readonly whenFull?: "fail" | "wait" | undefined;
  /** With `"wait"`: hears why, when the disk is full, and `undefined` when it has room. The default is a warning. */
  readonly onOutage?: ((error: Error | undefined) => void) | undefined;
  /**
   * At the start, gets the file's last line if that has no newline, and says whether to remove it. Give it where the
   * source delivers again what was not acked, as the whole line then follows.
   */
  readonly removeTornLine?: ((text: string) => boolean) | undefined;
}

/** How long a record waits for others to share its write. */
const LINGER = 1;
/** Node cannot wait for a bare descriptor, so a reader that is behind, or a full disk, is tried again, ever less often. */
const LONGEST_RETRY = 64;
const WATCH_INTERVAL = 1000;

/**
 * Appends each record, as a line, to a file or to an open descriptor such as standard output.
 *
 * @example
 * const file = FileAppendPipe.newWithPipeline(lines, "events.jsonl", { rotate: 100_000_000 });
 * process.on("SIGHUP", () => file.reopen());
 */
export class FileAppendPipe<T extends Appendable = FileRecord> extends SinkPipe<T> {
  protected static readonly pipeName = "FileAppendPipe";
  protected static readonly pipeOptions: OwnOptionNames<FileAppendOptions<never>> = {
    rotate: true,
    sync: true,
    whenFull: true,
    onOutage: true,
    removeTornLine: true,
  };

  // `ReturnType` and `Parameters` read a factory's last overload, and programs count on a `FileRecord` there.
  static new<T extends Appendable = FileRecord>(
    path: string | number,
    options?: FileAppendOptions<T>,
  ): FileAppendPipe<T>;
  static new<T extends FileRecord = FileRecord>(
    path: string | number,
    options?: FileAppendOptions<T>,
  ): FileAppendPipe<T>;
  static new<T extends Appendable>(path: string | number, options?: FileAppendOptions<T>): FileAppendPipe<T> {
    return new FileAppendPipe(path, options).open();
  }

  static newWithChannel<T extends Appendable>(
    channel: ReceiveChannel<T>,
    path: string | number,
    options?: FileAppendOptions<T>,
  ): FileAppendPipe<T>;
  static newWithChannel<T extends FileRecord>(
    channel: ReceiveChannel<T>,
    path: string | number,
    options?: FileAppendOptions<T>,
  ): FileAppendPipe<T>;
  static newWithChannel<T extends Appendable>(
    channel: ReceiveChannel<T>,
    path: string | number,
    options?: FileAppendOptions<T>,
  ): FileAppendPipe<T> {
    return new FileAppendPipe(path, options).borrow(channel);
  }

  static newWithPipeline<T extends Appendable>(
    prev: Pipeline<T>,
    path: string | number,
    options?: FileAppendOptions<T>,
  ): FileAppendPipe<T>;
  static newWithPipeline<T extends FileRecord>(
    prev: Pipeline<T>,
    path: string | number,
    options?: FileAppendOptions<T>,
  ): FileAppendPipe<T>;
  static newWithPipeline<T extends Appendable>(
    prev: Pipeline<T>,
    path: string | number,
    options?: FileAppendOptions<T>,
  ): FileAppendPipe<T> {
    return new FileAppendPipe(path, options).follow(prev);
  }

  readonly #target: string | number;
  readonly #rotate: number | undefined;
  readonly #sync: boolean | undefined;
  readonly #waitsForRoom: boolean;
  readonly #onOutage: (error: Error | undefined) => void;
  readonly #isTorn: FileAppendOptions["removeTornLine"];
  readonly #group = new Group();
  readonly #alarm = this.alarm(() => (this.#due = true));
  readonly #watch = this.alarm(() => this.#look(), { background: true });
  #destination!: Destination;
  #due = false;
  /** Above 0 while the reader is behind, or the disk is full. */
  #retryDelay = 0;
  #diskFull = false;
  #syncing: Promise<void> | undefined;

  private constructor(path: string | number, options: FileAppendOptions<T> = {}) {
    super(options, { grace: 5000, isGathering: () => !this.#due && this.hasRoom() });
    const { rotate, sync, whenFull = "fail", onOutage = warnOfOutage, removeTornLine: isTorn } = options;
    const valid = typeof path === "string" ? path !== "" : Number.isInteger(path) && path >= 0;
    if (!valid) refuse("FileAppendPipe path", "a file's path or an open file descriptor", path);
    this.#target = typeof path === "string" ? resolve(path) : path;
    this.#sync = sync === undefined ? sync : checkBoolean("FileAppendPipe sync", sync);
    this.#rotate = rotate === undefined ? rotate : checkInteger("FileAppendPipe rotate", rotate, { min: 1 });
    this.#waitsForRoom = checkChoice("FileAppendPipe whenFull", whenFull, ["fail", "wait"]) === "wait";
    this.#onOutage = checkFunction("FileAppendPipe onOutage", onOutage);
    this.#isTorn = isTorn === undefined ? isTorn : checkFunction("FileAppendPipe removeTornLine", isTorn);
    if (rotate !== undefined && typeof path === "number")
      refuse("FileAppendPipe path", "a file's path when rotate is given", path);
  }

  /**
   * Opens the path anew, after something else has renamed the file. If that fails it throws, and the
   * pipe goes on with the file that it has. It does nothing for a descriptor, or once the pipe has ended.
   */
  reopen(): void {
    if (this.stopped) return;
    this.#destination.reopen();
    this.act(() => {
      if (!this.#syncing) this.#destination.handOver(this.#group);
    });
  }

  protected override onStart(): void {
    const target = this.#target;
    if (this.#isTorn && typeof target === "string") removeTornLine(target, this.#isTorn);
    this.#destination = new Destination(target, this.#rotate);
    if (this.#waitsForRoom && this.#destination.isFile) this.#watch.set(this.clock.now() + WATCH_INTERVAL);
  }

  protected override hasRoom(): boolean {
    return !this.#group.isFull && !this.#syncing;
  }

  protected onItem(item: Item<T, never>): void {
    const isFirst = this.#group.isEmpty;
    this.#group.add(item);
    if (isFirst) this.#alarm.set(this.clock.now() + LINGER);
    const isEnough = this.#group.isFull || (this.#group.isAmple && !(this.#sync ?? item.hasReceipt));
    if (isEnough && this.#retryDelay === 0) this.#due = true;
  }

  protected override onInputEnd(): void {
    this.#due = true;
  }

  protected override step(): boolean {
    if (!this.#due || this.#syncing || this.#group.isEmpty) return false;
    const count = this.#write();
    if (count === 0) return this.#retryLater();

    this.#retryDelay = 0;
    const written = this.#group.endingIn(count);
    const durably = this.#destination.isFile && (this.#sync ?? written.some((item) => item.hasReceipt));
    if (durably) this.#finishOnceSynced(count, written);
    else this.#finish(count, written, false);
    return true;
  }

  protected override waitingOn(): WaitingOn | undefined {
    if (this.#diskFull) return "disk space";
    return this.#retryDelay > 0 ? "output" : undefined;
  }

  protected override async onRelease(): Promise<void> {
    await this.#syncing;
    this.#group.clear();
    this.#destination.close();
  }

  /** Gives how many bytes were taken. */
  #write(): number {
    try {
      const count = this.#destination.write(this.#group, () => this.clock.wallTime());
      if (this.#diskFull) this.#onOutage(undefined);
      this.#diskFull = false;
      return count;
    } catch (error) {
      const isFull = this.#destination.isFile && isDiskFull(error);
      // The room of a file that was deleted to make some comes back only when the file is closed.
      if (isFull && this.#destination.replaceIfDeleted(this.#group, false)) return 0;
      if (!isFull || !this.#waitsForRoom) throw error;
      if (!this.#diskFull) this.#onOutage(error as Error);
      this.#diskFull = true;
      return 0;
    }
  }

  /** Others may be waiting for the room of a deleted file, which comes back only when it is closed. */
  #look(): void {
    if (this.#group.isEmpty) this.#destination.replaceIfDeleted(this.#group, false);
    this.#watch.set(this.clock.now() + WATCH_INTERVAL);
  }

  #retryLater(): false {
    this.#due = false;
    this.#retryDelay = Math.min(this.#retryDelay * 2 || 1, LONGEST_RETRY);
    this.#alarm.set(this.clock.now() + this.#retryDelay);
    return false;
  }

  #finishOnceSynced(count: number, written: readonly HeldRecord[]): void {
    const finish = (): void => {
      this.#syncing = undefined;
      if (!this.stopped) this.#finish(count, written, true);
    };
    this.#syncing = this.#destination.sync().then(
      () => this.act(finish),
      (error: unknown) => this.fail(error),
    );
  }

  /** The file is looked at after the write and the sync, so that nothing is acked into one that has gone. */
  #finish(count: number, written: readonly HeldRecord[], durably: boolean): void {
    if (this.#destination.replaceIfDeleted(this.#group, durably)) return;
    this.#group.advance(count, written.length);
    if (this.#group.isEmpty) {
      this.#due = false;
      this.#alarm.set(Infinity);
    }
    for (const item of written) item.finish();
    this.#destination.handOver(this.#group);
  }
}

function warnOfOutage(error: Error | undefined): void {
  if (error) warn(`${error.message}; records wait until there is room`, "GOPIPES_OUTAGE");
}
