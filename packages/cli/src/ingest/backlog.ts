import { type Item, Pipe, type Pipeline, type PipeOptions, type WaitingOn } from "@gopipes/core";
import { Fifo } from "@gopipes/core/author";
import type { Packet } from "@gopipes/udp";

const MOST_BYTES = 32 * 2 ** 20;

/** A buffer of packets that, like the socket's queue, is also bounded in bytes. It drops nothing. */
export class Backlog extends Pipe<Packet, Packet> {
  static newWithPipeline(prev: Pipeline<Packet>, size: number, options: PipeOptions<Packet>): Backlog {
    return new Backlog(size, options).follow(prev);
  }

  readonly #size: number;
  readonly #queue = new Fifo<Item<Packet, Packet>>();
  #bytes = 0;

  private constructor(size: number, options: PipeOptions<Packet>) {
    super(options);
    this.#size = size;
  }

  protected override hasRoom(): boolean {
    return this.#queue.length < this.#size && this.#bytes < MOST_BYTES;
  }

  protected onItem(item: Item<Packet, Packet>): void {
    this.#bytes += item.value.size;
    this.#queue.push(item);
    this.step();
  }

  protected override step(): boolean {
    if (this.#queue.length === 0 || !this.wanted) return false;
    const item = this.#queue.shift();
    this.#bytes -= item.value.size;
    item.emit(item.value);
    return true;
  }

  protected override waitingOn(): WaitingOn | undefined {
    return this.held > 0 ? "output" : undefined;
  }
}
