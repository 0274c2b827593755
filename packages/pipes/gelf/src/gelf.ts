import type { ReceiveChannel } from "@gopipes/channel";
import {
  type ChunkArrival,
  type ChunkLoss,
  type Datagram,
  gelfChunkCount,
  GelfChunks,
} from "@gopipes/codecs";
import {
  type DropReason,
  type Item,
  Pipe,
  type Pipeline,
  type PipeOptions,
  type Stats,
  type WaitingOn,
} from "@gopipes/core";
import { checkFunction, refuse } from "@gopipes/core/author";
import { ArrivalTime } from "./arrival-time.js";
import { Fate } from "./fate.js";

/** What `createDecoder` and `createScanner` make. For a message that was joined, it must give one value. */
export type Decode<Out> = (packet: Datagram) => readonly Out[];

export interface GelfStats extends Stats {
  /** Of the chunks that were dropped as `expired`, those that were waiting when the input ended. */
  readonly incomplete?: number;
}

/** Milliseconds between two looks at the waiting chunks. */
const TICK = 250;

const DROP_OF: Readonly<Record<ChunkLoss["reason"], DropReason>> = {
  expired: "expired",
  incomplete: "expired",
  overflow: "overflow",
  conflict: "error",
};

/**
 * Decodes datagrams, and holds GELF's chunks until their message is whole. A chunk is acked with its message's event.
 *
 * @example
 * const events = GelfPipe.newWithPipeline(udp, createDecoder({ format: "gelf" }));
 */
export class GelfPipe<Out> extends Pipe<Datagram, Out> {
  protected static readonly pipeName = "GelfPipe";
  protected static readonly pipeOptions = {};

  static new<Out>(decode: Decode<Out>, options?: PipeOptions<Datagram>): GelfPipe<Out> {
    return new GelfPipe(decode, options).open();
  }

  static newWithChannel<Out>(
    channel: ReceiveChannel<Datagram>,
    decode: Decode<Out>,
    options?: PipeOptions<Datagram>,
  ): GelfPipe<Out> {
    return new GelfPipe(decode, options).borrow(channel);
  }

  static newWithPipeline<Out>(
    prev: Pipeline<Datagram>,
    decode: Decode<Out>,
    options?: PipeOptions<Datagram>,
  ): GelfPipe<Out> {
    return new GelfPipe(decode, options).follow(prev);
  }

  readonly #decode: Decode<Out>;
  readonly #chunks = new GelfChunks((loss) => this.#giveUp(loss));
  /** The item of each chunk that waits. */
  readonly #items = new Map<Datagram, Item<Datagram, Out>>();
  readonly #fates = new WeakMap<object, Fate>();
  /** One for each cause, as a stack trace costs more than a chunk. */
  readonly #errors = new Map<string, Error>();
  readonly #alarm = this.alarm(() => this.#tick());
  /** A datagram whose values leave one at a time. */
  #current: { readonly item: Item<Datagram, Out>; readonly values: readonly Out[]; next: number } | undefined;
  readonly #time = new ArrivalTime();
  #copies = 0;
  #incomplete = 0;

  private constructor(decode: Decode<Out>, options?: PipeOptions<Datagram>) {
    super(options, { isGathering: () => this.held === this.#items.size });
    this.#decode = checkFunction("GelfPipe decode", decode);
  }

  override stats(): GelfStats {
    const stats = super.stats();
    return {
      ...stats,
      received: stats.received - this.#copies,
      processed: stats.processed - this.#copies,
      ...(this.#incomplete > 0 && { incomplete: this.#incomplete }),
    };
  }

  protected override hasRoom(): boolean {
    return !this.#current;
  }

  protected onItem(item: Item<Datagram, Out>): void {
    const packet = item.value;
    this.#time.hear(packet.receivedAt);
    if (gelfChunkCount(packet.data) > 0 && !packet.joined) return this.#onChunk(item);
    const values = this.#decode(packet);
    if (values.length === 1) item.emit(values[0]!);
    else if (Array.isArray(values)) this.#current = { item, values, next: 0 };
    else refuse("The result of GelfPipe's decode", "an array", values);
  }

  protected override step(): boolean {
    const current = this.#current;
    if (!current) return false;
    if (current.next < current.values.length) current.item.emitPart(current.values[current.next++]!);
    else {
      this.#current = undefined;
      current.item.finish();
    }
    return true;
  }

  protected override waitingOn(): WaitingOn | undefined {
    return this.#items.size > 0 ? "input" : undefined;
  }

  protected override onInputEnd(): void {
    this.#chunks.end();
  }

  #onChunk(item: Item<Datagram, Out>): void {
    const { message, kept, whole } = this.#chunks.add(item.value, this.#time.now);
    const fate = this.#fates.get(message);
    if (!kept) return fate ? item.dropAsDuplicateOf(fate) : item.drop("duplicate");
    if (!fate && item.hasReceipt) this.#watch(message, item);
    this.#items.set(kept, item.hasReceipt ? item : this.#replace(item, kept));
    if (whole) this.#emitWhole(whole.datagram, this.#take(whole.chunks));
    else if (this.#alarm.time === Infinity) this.#setAlarm();
  }

  /** An item keeps its packet's buffer alive, and that can be large. So one that nobody awaits gives way to its copy. */
  #replace(item: Item<Datagram, Out>, copy: Datagram): Item<Datagram, Out> {
    item.finish();
    this.#copies++;
    return this.admit(copy);
  }

  #watch(message: ChunkArrival["message"], item: Item<Datagram, Out>): void {
    const fate = new Fate();
    this.#fates.set(message, fate);
    item.onSettled((outcome, error) => {
      if (outcome === "nak") this.#chunks.forget(message);
      fate.settle(outcome, error);
    });
  }

  #emitWhole(datagram: Datagram, items: readonly Item<Datagram, Out>[]): void {
    let values: readonly Out[];
    try {
      values = this.#decode(datagram);
      if (values.length !== 1)
        refuse("The result of GelfPipe's decode", "one value for a joined message", values);
    } catch (error) {
      for (const item of items) item.drop("error", error);
      return;
    }
    this.emitFor(items, values[0]!);
  }

  #setAlarm(): void {
    this.#time.listen();
    this.#alarm.set(this.clock.now() + TICK);
  }

  #tick(): void {
    // While the output holds the pipe up, the missing chunks may be in a queue.
    if (this.held === this.#items.size) this.#time.pass(TICK);
    this.#chunks.expire(this.#time.now);
    if (this.#items.size > 0) this.#setAlarm();
  }

  #giveUp({ reason, cause, chunks }: ChunkLoss): void {
    if (!this.#errors.has(cause)) this.#errors.set(cause, new Error(cause));
    for (const item of this.#take(chunks)) {
      if (reason === "incomplete") this.#incomplete++;
      item.drop(DROP_OF[reason], this.#errors.get(cause));
    }
  }

  #take(chunks: readonly Datagram[]): Item<Datagram, Out>[] {
    const items = chunks.map((chunk) => this.#items.get(chunk)!);
    for (const chunk of chunks) this.#items.delete(chunk);
    return items;
  }
}
