// `flatMap`, `mergeMap` and `switchMap` read a pipe as an iterable, and a loop would ack each item as it
// asks for the next. So an item that has a receipt crosses their stage as a `Carried`, and the stage after
// that puts the receipt back beside the value.
import {
  type Conduit,
  conduitOf,
  findConduit,
  Loop,
  type Outcome,
  type Receipt,
} from "@gopipes/channel/internal";
import type { Item, Pipeline, PipeOptions } from "@gopipes/core";
import { onAbort, OutputPipe } from "@gopipes/core/author";
import { supervise, STAGE } from "@gopipes/core/internal";

export class Carried {
  constructor(
    readonly value: unknown,
    readonly receipt: Receipt,
    readonly reader: InnerReader,
  ) {}
}

/** Whether it is a pipe, a `Stream` or a channel. By `in`, since reading a stream's stage would start it. */
export function canCarryReceipts(parts: unknown): parts is AsyncIterable<unknown> {
  const object: object = Object(parts);
  return Symbol.asyncIterator in object && (STAGE in object || findConduit(object) !== undefined);
}

class InnerReader implements AsyncIterator<unknown> {
  /** Resolves when nothing of a pipe is left. A channel is only borrowed, and is not waited for. */
  readonly ended: Promise<void>;
  /** The items that have been read, but have not yet come out of the stage that reads them. */
  readonly crossing = new Set<Carried>();
  /** It is never read: leaving it is how each kind of source is let go of. */
  readonly #ownLoop: AsyncIterator<unknown>;
  readonly #loop: Loop<unknown, unknown>;
  /** The output of a pipe, but not a borrowed channel. */
  readonly #owned: Conduit<unknown> | undefined;
  readonly #onOver: () => void;
  #unsettled = 0;
  #exhausted = false;
  #left = false;
  #stopped: Promise<unknown> | undefined;

  /** `onOver` is called when no more of the source's items will be read, and it has heard of all that were. */
  constructor(source: AsyncIterable<unknown>, onOver: () => void, onPart?: (part: unknown) => void) {
    this.#ownLoop = source[Symbol.asyncIterator]();
    const pipe = supervise(source);
    this.ended = pipe?.ended ?? Promise.resolve();
    this.#onOver = onOver;
    const channel = pipe ? (source as Partial<Pipeline<unknown>>).pipelineChan : source;
    const conduit = conduitOf("An inner channel", channel);
    this.#owned = pipe && conduit;
    this.#loop = new Loop(conduit, {
      wrap: (value, receipt) => {
        const part = receipt ? this.#carry(value, receipt) : value;
        onPart?.(part);
        return part;
      },
    });
  }

  get spent(): boolean {
    return this.#exhausted && this.#unsettled === 0;
  }

  async next(): Promise<IteratorResult<unknown>> {
    let step: IteratorResult<unknown> | undefined;
    try {
      return (step = await this.#loop.next());
    } finally {
      if (step?.done !== false && !this.#left) this.#exhaust();
    }
  }

  /** Reads no more. The source lives on only to hear of the items that are still in use. */
  return(): Promise<IteratorResult<unknown>> {
    this.#left = true;
    const left = this.#loop.return();
    this.#endIfOver();
    return left;
  }

  async stop(): Promise<void> {
    // Stopped before the naks, or the source would send the same items again.
    const stopped = Promise.all([this.return(), this.#stopSource()]);
    for (const { receipt } of this.crossing) receipt("nak");
    this.crossing.clear();
    await stopped;
  }

  #exhaust(): void {
    this.#exhausted = true;
    this.#endIfOver();
  }

  #endIfOver(): void {
    if (this.#unsettled > 0 || !(this.#exhausted || this.#left)) return;
    if (!this.#exhausted) this.#stopSource().catch(() => {});
    this.#onOver();
  }

  #stopSource(): Promise<unknown> {
    this.#stopped ??= Promise.resolve(this.#ownLoop.return?.());
    // A pipe that fails puts what it holds in its output, which nobody is now going to read.
    if (this.#owned?.stocked) this.#owned.cancel(undefined, (_, receipt) => receipt?.("nak"));
    return this.#stopped;
  }

  #carry(value: unknown, receipt: Receipt): Carried {
    const settle = (outcome: Outcome, error?: unknown): void => {
      this.#unsettled--;
      receipt(outcome, error);
      this.#endIfOver();
    };
    const carried = new Carried(value, settle, this);
    this.#unsettled++;
    this.crossing.add(carried);
    return carried;
  }
}

/** The pipes and channels that one operator has begun to read, until each has ended. */
export class Inners {
  readonly #readers = new Set<InnerReader>();
  #released = false;

  /** `onPart` gets each value the moment that it is received, which is before its read resolves. */
  read(source: AsyncIterable<unknown>, onPart?: (part: unknown) => void): AsyncIterator<unknown> {
    const forget = async (): Promise<void> => {
      await reader.ended;
      this.#readers.delete(reader);
    };
    const reader: InnerReader = new InnerReader(source, () => void forget(), onPart);
    if (this.#released) void reader.stop();
    else this.#readers.add(reader);
    return reader;
  }

  /** Stops those that have not finished, and waits for all. An abort meanwhile stops the others too. */
  async release(signal: AbortSignal): Promise<void> {
    this.#released = true;
    const readers = [...this.#readers];
    const forget = onAbort(signal, () => readers.forEach((reader) => void reader.stop()));
    await Promise.all(readers.map((reader) => (reader.spent ? reader.ended : reader.stop())));
    forget();
  }
}

/** Follows the stage that reads `inners`, and never reads ahead. It ends only when the inner pipes have. */
export class ReceiptPipe extends OutputPipe<unknown, unknown> {
  static after(prev: Pipeline<unknown>, inners: Inners, options: PipeOptions<unknown>): ReceiptPipe {
    return new ReceiptPipe(inners, options).follow(prev);
  }

  readonly #inners: Inners;

  private constructor(inners: Inners, options: PipeOptions<unknown>) {
    const { onDrop } = options;
    super(
      { ...options, onDrop: onDrop && ((part, reason, error) => onDrop(valueOf(part), reason, error)) },
      { onDemand: true },
    );
    this.#inners = inners;
  }

  protected onItem(item: Item<unknown, unknown>): void {
    const part = item.value;
    if (part instanceof Carried && part.reader.crossing.delete(part)) item.onSettled(part.receipt);
    item.emit(valueOf(part));
  }

  protected override onRelease(): Promise<void> {
    return this.#inners.release(this.context.signal);
  }
}

function valueOf(part: unknown): unknown {
  return part instanceof Carried ? part.value : part;
}
