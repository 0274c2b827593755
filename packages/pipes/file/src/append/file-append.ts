import { resolve } from "node:path";
import type { ReceiveChannel } from "@gopipes/channel";
import { type Item, type Pipeline, type PipeOptions, SinkPipe, type WaitingOn } from "@gopipes/core";
import { checkBoolean, checkInteger, refuse } from "@gopipes/core/author";
import { type FileRecord, Group, type HeldRecord } from "./group.js";
import { Output } from "./output.js";
import { Rotation } from "./rotation.js";

export interface FileAppendOptions<T = FileRecord> extends PipeOptions<T> {
  /** The most bytes in one file. Before a record that would pass it, the file is renamed and begun anew. */
  readonly rotate?: number | undefined;
  /** Whether a record is on disk before it is finished. By default, only a write with a receipt is synced. */
  readonly sync?: boolean | undefined;
}

/** How long a record waits for others to share its write. */
const LINGER = 1;
/** Node cannot wait for a bare descriptor, so a reader that is behind is tried again, ever less often. */
const LONGEST_RETRY = 64;

/**
 * Appends each record, as a line, to a file or to an open descriptor such as standard output.
 *
 * @example
 * const file = FileAppendPipe.newWithPipeline(lines, "events.jsonl", { rotate: 100_000_000 });
 * process.on("SIGHUP", () => file.reopen());
 */
export class FileAppendPipe<T extends FileRecord = FileRecord> extends SinkPipe<T> {
  static new<T extends FileRecord = FileRecord>(
    path: string | number,
    options?: FileAppendOptions<T>,
  ): FileAppendPipe<T> {
    return new FileAppendPipe(path, options).open();
  }

  static newWithChannel<T extends FileRecord>(
    channel: ReceiveChannel<T>,
    path: string | number,
    options?: FileAppendOptions<T>,
  ): FileAppendPipe<T> {
    return new FileAppendPipe(path, options).borrow(channel);
  }

  static newWithPipeline<T extends FileRecord>(
    prev: Pipeline<T>,
    path: string | number,
    options?: FileAppendOptions<T>,
  ): FileAppendPipe<T> {
    return new FileAppendPipe(path, options).follow(prev);
  }

  readonly #target: string | number;
  readonly #rotate: number | undefined;
  readonly #sync: boolean | undefined;
  readonly #group = new Group();
  readonly #alarm = this.alarm(() => (this.#due = true));
  #output!: Output;
  /** Opened by `reopen()`, to take over between two records. */
  #successor: Output | undefined;
  #rotation: Rotation | undefined;
  #due = false;
  /** Above 0 while the reader is behind. */
  #retryDelay = 0;
  #syncing: Promise<void> | undefined;

  private constructor(path: string | number, options: FileAppendOptions<T> = {}) {
    super(options, { grace: 5000, isGathering: () => !this.#due && this.hasRoom() });
    const { rotate, sync } = options;
    const valid = typeof path === "string" ? path !== "" : Number.isInteger(path) && path >= 0;
    if (!valid) refuse("FileAppendPipe path", "a file's path or an open file descriptor", path);
    this.#target = typeof path === "string" ? resolve(path) : path;
    this.#sync = sync === undefined ? sync : checkBoolean("FileAppendPipe sync", sync);
    this.#rotate = rotate === undefined ? rotate : checkInteger("FileAppendPipe rotate", rotate, { min: 1 });
    if (rotate !== undefined && typeof path === "number")
      refuse("FileAppendPipe path", "a file's path when rotate is given", path);
  }

  /**
   * Opens the path anew, after something else has renamed the file. If that fails it throws, and the
   * pipe goes on with the file that it has. It does nothing for a descriptor, or once the pipe has ended.
   */
  reopen(): void {
    if (this.stopped || typeof this.#target === "number") return;
    const successor = Output.open(this.#target);
    this.#successor?.close();
    this.#successor = successor;
    this.act(() => this.#handOver());
  }

  protected override onStart(): void {
    const target = this.#target;
    this.#output = typeof target === "number" ? Output.borrow(target) : Output.open(target);
    if (this.#rotate === undefined) return;
    try {
      this.#rotation = new Rotation(String(target), this.#rotate, this.#output);
    } catch (error) {
      this.#output.close();
      throw error;
    }
  }

  protected override hasRoom(): boolean {
    return !this.#group.isFull && !this.#syncing;
  }

  protected onItem(item: Item<T, never>): void {
    const isFirst = this.#group.isEmpty;
    this.#group.add(item);
    if (isFirst) this.#alarm.set(this.clock.now() + LINGER);
    if (this.#group.isFull && this.#retryDelay === 0) this.#due = true;
  }

  protected override onInputEnd(): void {
    this.#due = true;
  }

  protected override step(): boolean {
    if (!this.#due || this.#syncing || this.#group.isEmpty) return false;
    this.#handOver();
    const bytes = this.#nextBytes();
    const count = this.#output.write(bytes);
    if (count === 0) return this.#retryLater();

    this.#retryDelay = 0;
    const written = this.#group.advance(count);
    if (this.#group.isEmpty) {
      this.#due = false;
      this.#alarm.set(Infinity);
    }
    const durably = this.#output.isFile && (this.#sync ?? written.some((item) => item.hasReceipt));
    if (durably) this.#finishOnceSynced(written);
    else for (const item of written) item.finish();
    return true;
  }

  protected override waitingOn(): WaitingOn | undefined {
    return this.#retryDelay > 0 ? "output" : undefined;
  }

  protected override async onRelease(): Promise<void> {
    this.#group.clear();
    await this.#syncing;
    this.#successor?.close();
    this.#output.close();
  }

  #handOver(): void {
    if (!this.#successor || this.#syncing || this.#group.isMidRecord) return;
    const previous = this.#output;
    this.#output = this.#successor;
    this.#successor = undefined;
    previous.close();
  }

  /** What to write next, with the output made ready for it. */
  #nextBytes(): Uint8Array {
    const output = this.#output;
    const rotation = this.#rotation;
    output.startLine();
    if (!rotation) return this.#group.next(output.writeSize);

    const { size } = output;
    const bytes = this.#group.next(rotation.bytes - size);
    if (size + bytes.length <= rotation.bytes || size === 0 || this.#group.isMidRecord) return bytes;
    rotation.moveAside(output, this.clock.wallTime());
    this.#successor = Output.open(String(this.#target));
    this.#handOver();
    return this.#nextBytes();
  }

  #retryLater(): false {
    this.#due = false;
    this.#retryDelay = Math.min(this.#retryDelay * 2 || 1, LONGEST_RETRY);
    this.#alarm.set(this.clock.now() + this.#retryDelay);
    return false;
  }

  #finishOnceSynced(written: readonly HeldRecord[]): void {
    const finish = (): void => {
      this.#syncing = undefined;
      for (const item of written) item.finish();
      this.#handOver();
    };
    this.#syncing = this.#output.sync().then(
      () => this.act(finish),
      (error: unknown) => this.fail(error),
    );
  }
}
