import { type Outcome, SourcePipe } from "@gopipes/core";
import type { Cargo } from "../cargo.js";
import { RecordReader } from "../records.js";

interface Feeding {
  readonly records: RecordReader;
  readonly receipts: boolean;
  readonly done: () => void;
}

/** The start of a worker's chain: the items that it is dealt. It holds none, as each is unpacked when it is wanted. */
export class FeedPipe extends SourcePipe<unknown> {
  protected static readonly pipeName = "FeedPipe";

  /** `onSettled` is called when there is more for `takeSettled`. */
  static new(cargo: Cargo<unknown>, onSettled: () => void): FeedPipe {
    return new FeedPipe(cargo, onSettled).open();
  }

  readonly #cargo: Cargo<unknown>;
  readonly #onSettled: () => void;
  #settled: Record<Outcome, number[]> = { ack: [], nak: [], reject: [] };
  #feeding: Feeding | undefined;
  #taken = 0;
  #isFinished = false;

  private constructor(cargo: Cargo<unknown>, onSettled: () => void) {
    super({ name: "deal" });
    this.#cargo = cargo;
    this.#onSettled = onSettled;
  }

  get taken(): number {
    return this.#taken;
  }

  /** Whether the chain has stopped it before its end. */
  get isCut(): boolean {
    return this.stopped && !this.#isFinished;
  }

  /** Resolves once the chain has taken all of the records, and is back for more. If it stops first, never. */
  feed(records: ArrayBuffer, receipts: boolean): Promise<void> {
    return new Promise((done) =>
      this.act(() => (this.#feeding = { records: new RecordReader(records), receipts, done })),
    );
  }

  finish(): void {
    this.#isFinished = !this.stopped;
    this.end();
  }

  /** The numbers of the items that have been settled since the last call. */
  takeSettled(): Record<Outcome, number[]> {
    const settled = this.#settled;
    this.#settled = { ack: [], nak: [], reject: [] };
    return settled;
  }

  protected override step(): boolean {
    if (!this.#feeding || !this.wanted) return false;
    const { records, receipts, done } = this.#feeding;
    if (records.isAtEnd) {
      this.#feeding = undefined;
      done();
      return false;
    }
    const value = this.#cargo.unpack(records.next());
    const number = this.#taken++;
    if (receipts) this.#sendWithReceipt(value, number);
    else this.produce(value);
    return true;
  }

  /** The main thread still has items to drain, so only `finish` ends it. */
  protected override onClose(): void {}

  #sendWithReceipt(value: unknown, number: number): void {
    const item = this.admit(value);
    item.onSettled((outcome) => {
      this.#settled[outcome].push(number);
      this.#onSettled();
    });
    item.emit(value);
  }
}
