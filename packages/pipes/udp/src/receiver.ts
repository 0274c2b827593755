import type { RemoteInfo, Socket } from "node:dgram";
import type { Clock } from "@gopipes/channel";
import { nextTurn } from "@gopipes/core/author";
import { unmapped } from "@gopipes/core/net";
import { handleOf } from "./handle.js";
import type { Packet } from "./packet.js";
import type { ReceiverKind } from "./settings.js";

/** Less than the kernel charges its buffer for a datagram, beyond the data. */
const OVERHEAD = process.platform === "linux" ? 384 : 16;

/** The most datagrams that libuv reads from one socket in a turn of the event loop. */
const READS_PER_TURN = 32;

/** Where a receiver's packets go. */
export interface Destination {
  readonly clock: Clock;
  take(packets: readonly Packet[]): void;
  /** How many packets of `size` bytes it could take now and drop none. */
  room(size: number): number;
  /** How many packets the socket has been given to send. */
  sends(): number;
  fail(error: unknown): void;
}

/** The receiving half of a socket, on `node:dgram`. */
export class Receiver {
  readonly kind: ReceiverKind = "dgram";
  /** Errors that the network reported, about datagrams that were sent. */
  errors = 0;
  /** Whether more datagrams seem to wait in the kernel. When that ends, `take` is called with none. */
  behind = false;
  protected readonly destination: Destination;
  protected stopped = false;
  /** Whether `dgram` reads the socket whenever the event loop turns. */
  protected watching = true;
  /** How much of the kernel's buffer all that was read took up, at least. */
  protected volume = 0;
  readonly #socket: Socket;
  #lastVolume = Infinity;
  #readThisTurn = 0;

  constructor(socket: Socket, destination: Destination) {
    this.#socket = socket;
    this.destination = destination;
    socket.on("message", (data, from) => this.#onMessage(data, from));
    socket.on("error", () => this.errors++);
  }

  /** Reads what the kernel has queued, but no more than its buffer can hold, and stops. */
  async drain(): Promise<void> {
    this.#lastVolume = this.volume + this.#socket.getRecvBufferSize();
    // Only between two turns is the socket sure to have been polled.
    await nextTurn();
    for (
      let seen = -1;
      !this.stopped && !(this.watching && seen === this.volume + this.errors);
      await nextTurn()
    )
      seen = this.volume + this.errors;
    this.stop();
  }

  stop(): void {
    this.stopped = true;
    handleOf(this.#socket)?.recvStop();
  }

  protected deliver(packets: readonly Packet[]): void {
    for (const { size } of packets) this.volume += size + OVERHEAD;
    this.destination.take(packets);
    if (this.volume > this.#lastVolume) this.stop();
  }

  /** `dgram` has brought a datagram, and it has been delivered. */
  protected afterMessage(): void {
    if (this.#readThisTurn++ === 0 && !this.behind) void this.#watchBacklog();
  }

  protected catchUp(): void {
    if (!this.behind) return;
    this.behind = false;
    this.destination.take([]);
  }

  async #watchBacklog(): Promise<void> {
    do {
      await nextTurn();
      const read = this.#readThisTurn;
      this.#readThisTurn = 0;
      if (read >= READS_PER_TURN) this.behind = true;
      else this.catchUp();
    } while (this.behind);
  }

  #onMessage(message: Buffer, { address, port }: RemoteInfo): void {
    if (this.stopped) return;
    // To V8, a Buffer that Node made in C++ is another kind of object. With both kinds, all that reads them is slower.
    const data = Buffer.from(message.buffer, message.byteOffset, message.length);
    const receivedAt = this.destination.clock.wallTime();
    this.deliver([{ address: { host: unmapped(address), port }, data, size: data.length, receivedAt }]);
    this.afterMessage();
  }
}
