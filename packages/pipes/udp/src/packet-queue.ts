import type { Item } from "@gopipes/core";
import { Fifo } from "@gopipes/core/author";
import type { Packet } from "./packet.js";
import type { Settings } from "./settings.js";

/** Even with an unbounded queue, a flood must not keep every packet from the reader. */
const MOST_READ_AHEAD = 65_536;

/** Received packets that wait for the reader, bounded in number and in bytes. An empty one takes any packet. */
export class PacketQueue {
  #items = new Fifo<Item<Packet, Packet>>();
  #bytes = 0;
  #mostPackets: number;
  #mostBytes: number;

  constructor({ queue, queueBytes }: Settings) {
    this.#mostPackets = queue;
    this.#mostBytes = queueBytes;
  }

  get length(): number {
    return this.#items.length;
  }

  /** From 0 to 1, by the nearer bound. */
  get fill(): number {
    return Math.min(1, Math.max(this.length / this.#mostPackets, this.#bytes / this.#mostBytes));
  }

  /** Whether it is under half full. */
  get isShort(): boolean {
    return (
      this.length < Math.min(this.#mostPackets / 2, MOST_READ_AHEAD) && this.#bytes < this.#mostBytes / 2
    );
  }

  fits(size: number): boolean {
    return this.length === 0 || (this.length < this.#mostPackets && this.#bytes + size <= this.#mostBytes);
  }

  /** How many more packets of `size` bytes fit. */
  room(size: number): number {
    const room = Math.min(
      this.#mostPackets - this.length,
      Math.floor((this.#mostBytes - this.#bytes) / (size || 1)),
    );
    return Math.max(room, this.length === 0 ? 1 : 0);
  }

  /** Queues `item`, or drops it as `overflow`. */
  add(item: Item<Packet, Packet>): void {
    if (!this.fits(item.value.size)) return item.drop("overflow");
    this.#items.push(item);
    this.#bytes += item.value.size;
  }

  shift(): Item<Packet, Packet> {
    const item = this.#items.shift();
    this.#bytes -= item.value.size;
    return item;
  }

  liftBounds(): void {
    this.#mostPackets = this.#mostBytes = Infinity;
  }

  /** Forgets the items, once the pipe has ended and they have been accounted for. */
  clear(): void {
    this.#items = new Fifo();
    this.#bytes = 0;
  }
}
