import { type Item, type Outcome, type Pipeline, SinkPipe } from "@gopipes/core";
import type { Line } from "../../output.js";
import { QUIET } from "../counts.js";
import { type Lines, weight, WINDOW } from "../messages.js";
import { RecordWriter } from "../records.js";

type HeldLine = Item<Line, never>;

const MOST_BYTES_PER_UTF16_UNIT = 3;
/** A scanned event that is short of room takes a slower way. */
const USUAL_ROOM = 64 * 1024;

function put(line: Line, writer: RecordWriter): void {
  if (typeof line === "string") {
    const start = writer.begin(line.length * MOST_BYTES_PER_UTF16_UNIT);
    return writer.end(start + writer.buffer.write(line, start));
  }
  const start = writer.begin(USUAL_ROOM);
  const end = line.writeTo(writer.view, start);
  if (end > writer.buffer.length) {
    writer.begin(end - start);
    line.writeTo(writer.view, start);
  }
  writer.end(end);
}

/** The end of a worker's chain: gathers lines for the main thread, and holds those with receipts until it has answered. */
export class ReplyPipe extends SinkPipe<Line> {
  protected static readonly pipeName = "ReplyPipe";

  /** `onLine` is called when there is more for `take`. */
  static newWithPipeline(prev: Pipeline<Line>, onLine: () => void): ReplyPipe {
    return new ReplyPipe(onLine).follow(prev);
  }

  readonly #onLine: () => void;
  readonly #writer = new RecordWriter();
  readonly #unsettled = new Map<number, readonly HeldLine[]>();
  #gathered: HeldLine[] = [];
  #receipts = 0;
  /** The weight of what the main thread has yet to pass on. */
  #out = 0;
  /** A line for which there is no room. */
  #waiting: HeldLine | undefined;
  #onRoom: (() => void) | undefined;

  private constructor(onLine: () => void) {
    super(QUIET, { isGathering: () => !this.#waiting });
    this.#onLine = onLine;
  }

  get isBlocked(): boolean {
    return this.#waiting !== undefined;
  }

  /** For one caller at a time. */
  async unblocked(): Promise<void> {
    while (this.#waiting) await new Promise<void>((resolve) => (this.#onRoom = resolve));
  }

  /** The lines since the last call. */
  take(): Lines | undefined {
    if (this.#writer.size === 0) return undefined;
    const receipt = this.#gathered.length === 0 ? undefined : this.#receipts++;
    if (receipt !== undefined) this.#unsettled.set(receipt, this.#gathered);
    this.#gathered = [];
    const lines = { records: this.#writer.take(), receipt };
    this.#out += weight(lines);
    return lines;
  }

  makeRoom(passedOn: number): void {
    this.act(() => {
      this.#out -= passedOn;
      if (this.#waiting && !this.stopped) this.onItem(this.#waiting);
      this.#onRoom?.();
    });
  }

  settle(receipt: number, outcome: Outcome): void {
    this.act(() => {
      for (const line of this.#unsettled.get(receipt) ?? []) {
        if (outcome === "ack") line.finish();
        else line.drop(outcome === "nak" ? "aborted" : "error");
      }
      this.#unsettled.delete(receipt);
    });
  }

  protected override hasRoom(): boolean {
    return !this.#waiting;
  }

  protected onItem(line: HeldLine): void {
    this.#waiting = this.#out + this.#writer.size >= WINDOW ? line : undefined;
    if (this.#waiting) return;
    put(line.value, this.#writer);
    if (line.hasReceipt) this.#gathered.push(line);
    else line.finish();
    this.#onLine();
  }
}
