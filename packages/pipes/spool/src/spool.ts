import { resolve } from "node:path";
import type { ReceiveChannel } from "@gopipes/channel";
import {
  type Item,
  type Outcome,
  Pipe,
  type Pipeline,
  type PipeOptions,
  type Stats,
  type WaitingOn,
} from "@gopipes/core";
import { checkFunction, checkInteger, Fifo, type OwnOptionNames, refuse, warn } from "@gopipes/core/author";
import { Committer } from "./committer.js";
import { decode, encode } from "./record.js";
import { type Entry, sizeOf } from "./segment.js";
import { Store } from "./store.js";

export interface SpoolOptions<T> extends PipeOptions<T> {
  /** Once this many bytes are stored, no item is taken until some have been acked. The default is 1 GiB. */
  readonly maxBytes?: number | undefined;
  /**
   * Its result is sent in place of the stored value. `id` is unique to the item, and stays the same across
   * restarts.
   */
  readonly withId?: ((value: T, id: string) => T) | undefined;
  /**
   * Gets the error when the disk is full and the input is held back, and `undefined` when that is over. The
   * default is a warning.
   */
  readonly onOutage?: ((error: Error | undefined) => void) | undefined;
}

export interface SpoolStats extends Stats {
  /** Items on disk that have not been acked, those of earlier runs included. */
  readonly stored: number;
  /** What counts against `maxBytes`. */
  readonly storedBytes: number;
  /** Items that were on disk when the pipe started. */
  readonly recovered: number;
  /** Stored items that were lost to damage to the file in this run. */
  readonly damaged: number;
}

/** Space comes back a segment at a time, so a small spool has smaller ones. */
const LARGEST_SEGMENT = 65_000;
const FEWEST_SEGMENTS = 16;
const FIRST_NAK_DELAY = 10;
const LONGEST_NAK_DELAY = 1000;
/** While this many wait to be sent again, no new item is sent. */
const MOST_TO_RESEND = 1024;
/** A closing chain that nobody reads takes all that it is sent, and the disk must not be moved into memory. */
const MOST_OUT_WHILE_CLOSING = 65_536;

/**
 * A queue on disk. It acks an item once that is synced, and keeps it until the pipes after it have
 * acked it in turn. What a crash or a stop leaves is sent first by the next pipe on the same folder.
 *
 * @example
 * const safe = SpoolPipe.newWithPipeline(events, "/var/spool/events", { maxBytes: 10e9 });
 */
export class SpoolPipe<T> extends Pipe<T, T> {
  protected static readonly pipeName = "SpoolPipe";
  protected static readonly pipeOptions: OwnOptionNames<SpoolOptions<never>> = {
    maxBytes: true,
    withId: true,
    onOutage: true,
  };

  static new<T>(dir: string, options?: SpoolOptions<T>): SpoolPipe<T> {
    return new SpoolPipe(dir, options).open();
  }

  static newWithChannel<T>(
    channel: ReceiveChannel<T>,
    dir: string,
    options?: SpoolOptions<NoInfer<T>>,
  ): SpoolPipe<T> {
    return new SpoolPipe<T>(dir, options).borrow(channel);
  }

  static newWithPipeline<T>(
    prev: Pipeline<T>,
    dir: string,
    options?: SpoolOptions<NoInfer<T>>,
  ): SpoolPipe<T> {
    return new SpoolPipe<T>(dir, options).follow(prev);
  }

  readonly #dir: string;
  readonly #maxBytes: number;
  readonly #withId: SpoolOptions<T>["withId"];
  readonly #onOutage: (error: Error | undefined) => void;
  #store!: Store;
  #committer!: Committer<T>;
  #recovered = 0;
  #inputEnded = false;
  /** Sent, and not yet heard of. */
  #out = 0;
  readonly #toResend = new Fifo<Entry>();
  /** How many of those have waited long enough. */
  #due = 0;
  readonly #resend = this.alarm(() => (this.#due = this.#toResend.length));
  #outOfTime = false;
  readonly #lastCall = this.alarm(() => (this.#outOfTime = true));

  private constructor(dir: string, options: SpoolOptions<T> = {}) {
    super(options, { role: "store", grace: 5000 });
    const { maxBytes = 2 ** 30, withId, onOutage = warnOfOutage } = options;
    if (typeof dir !== "string" || dir === "") refuse("SpoolPipe dir", "a folder's path", dir);
    this.#dir = resolve(dir);
    this.#maxBytes = checkInteger("SpoolPipe maxBytes", maxBytes, { min: 1, infinite: true });
    this.#withId = withId === undefined ? withId : checkFunction("SpoolPipe withId", withId);
    this.#onOutage = checkFunction("SpoolPipe onOutage", onOutage);
  }

  override stats(): SpoolStats {
    const { items, bytes, damaged } = this.#store;
    return { ...super.stats(), stored: items, storedBytes: bytes, recovered: this.#recovered, damaged };
  }

  protected override onStart(): void {
    this.#store = new Store(this.#dir);
    this.#recovered = this.#store.items;
    this.#committer = new Committer(
      this.#store,
      Math.min(LARGEST_SEGMENT, this.#maxBytes / FEWEST_SEGMENTS),
      {
        clock: this.clock,
        stopped: () => this.stopped,
        act: (change) => this.act(change),
        fail: (error) => this.fail(error),
        alarm: (ring, options) => this.alarm(ring, options),
        onOutage: this.#onOutage,
      },
    );
  }

  protected override hasRoom(): boolean {
    return this.#committer.hasRoom && !this.#isFull();
  }

  protected onItem(item: Item<T, T>): void {
    const record = encode(item.value);
    const size = sizeOf(record);
    if (size > this.#maxBytes)
      return item.drop(
        "too-large",
        new RangeError(`it takes ${size} bytes, and maxBytes is ${this.#maxBytes}`),
      );
    this.#committer.add(item, record, size);
  }

  protected override step(): boolean {
    const mayEnd = this.#inputEnded && this.held === 0;
    const allSent = this.#store.items === this.#out;
    // Until the reader is back for more, it may yet nak the last item.
    const finished = allSent && (this.#out === 0 || this.wanted || this.closing);
    const leavesTheRest = this.#outOfTime || (this.closing && this.#out >= MOST_OUT_WHILE_CLOSING);
    if (mayEnd && (finished || leavesTheRest)) {
      this.#resend.set(Infinity);
      this.end();
      return false;
    }
    if (!this.wanted || (leavesTheRest && !this.#isFull())) return false;
    const entry = this.#nextEntry();
    if (entry) this.#deliver(entry);
    return entry !== undefined;
  }

  protected override onInputEnd(): void {
    this.#inputEnded = true;
  }

  /** The second half of the time is for the pipes after this one, so that a stop repeats nothing. */
  protected override onClose(timeout: number): void {
    this.#lastCall.set(this.clock.now() + timeout / 2);
  }

  protected override waitingOn(): WaitingOn | undefined {
    if (this.#committer.diskFull) return "disk space";
    if (this.#store.items > this.#out && !this.wanted) return "output";
    return this.held === 0 && (this.#isFull() || this.#toResend.length > 0) ? "acks" : undefined;
  }

  protected override async onRelease(): Promise<void> {
    try {
      await this.#committer.close();
    } finally {
      await this.#store.close();
    }
  }

  #isFull(): boolean {
    return this.#committer.diskFull || this.#store.bytes + this.#committer.bytes >= this.#maxBytes;
  }

  #nextEntry(): Entry | undefined {
    if (this.#due === 0) return this.#toResend.length < MOST_TO_RESEND ? this.#store.read() : undefined;
    this.#due--;
    return this.#toResend.shift();
  }

  #deliver(entry: Entry): void {
    const { segment, start, end } = entry;
    this.#out++;
    if (segment.intact) {
      const value = decode(segment.bytes, start, end) as T;
      const sent = this.#withId ? this.#withId(value, this.#store.idOf(entry)) : value;
      this.send(sent, (outcome) => this.#settle(entry, outcome));
      return;
    }
    this.#settle(entry, "reject");
    this.admit(undefined as T).drop("error", new Error("it was damaged on disk: its checksum is wrong"));
  }

  #settle(entry: Entry, outcome: Outcome): void {
    this.#out--;
    if (outcome === "nak") {
      this.#toResend.push(entry);
      const delay = Math.min(FIRST_NAK_DELAY * 2 ** entry.naks++, LONGEST_NAK_DELAY);
      this.#resend.set(Math.min(this.#resend.time, this.clock.now() + delay));
    } else {
      this.#store.settle(entry);
      this.#committer.commitSoon();
    }
  }
}

function warnOfOutage(error: Error | undefined): void {
  if (error) warn(`${error.message}; until then it takes no item`, "GOPIPES_OUTAGE");
}
