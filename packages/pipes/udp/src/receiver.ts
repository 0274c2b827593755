import type { RemoteInfo, Socket } from "node:dgram";
import type { Clock } from "@gopipes/channel";
import { nextTurn } from "@gopipes/core/author";
import { unmapped } from "./address.js";
import { handleOf } from "./handle.js";
import type { Packet } from "./packet.js";

/** Less than the kernel charges its buffer for a datagram, beyond the data. */
const OVERHEAD = process.platform === "linux" ? 384 : 16;

/** The most datagrams that libuv reads from one socket in a turn of the event loop. */
const READS_PER_TURN = 32;

/** Where a receiver's packets go. */
export interface Destination {
  readonly clock: Clock;
  take(packets: readonly Packet[]): void;
}

/** The receiving half of a socket, on `node:dgram`. */
export class Receiver {
  /** Errors that the network reported, about datagrams that were sent. */
  errors = 0;
  /** Whether more datagrams seem to wait in the kernel. When that ends, `take` is called with none. */
  behind = false;
  #readThisTurn = 0;
  readonly #socket: Socket;
  readonly #destination: Destination;
  #stopped = false;
  /** How much of the kernel's buffer all that was read took up, at least. */
  #volume = 0;
  #lastVolume = Infinity;

  constructor(socket: Socket, destination: Destination) {
    this.#socket = socket;
    this.#destination = destination;
    socket.on("message", (data, from) => this.#onMessage(data, from));
    socket.on("error", () => this.errors++);
  }

  /** Reads what the kernel has queued, but no more than its buffer can hold, and stops. */
  async drain(): Promise<void> {
    this.#lastVolume = this.#volume + this.#socket.getRecvBufferSize();
    // Only between two turns is the socket sure to have been polled.
    await nextTurn();
    for (let seen = -1; !this.#stopped && seen !== this.#volume + this.errors; await nextTurn())
      seen = this.#volume + this.errors;
    this.stop();
  }

  stop(): void {
    this.#stopped = true;
    handleOf(this.#socket)?.recvStop();
  }

  async #watchBacklog(): Promise<void> {
    for (let wasBehind = false; ; wasBehind = true) {
      await nextTurn();
      this.behind = this.#readThisTurn >= READS_PER_TURN;
      this.#readThisTurn = 0;
      if (!this.behind) return wasBehind ? this.#destination.take([]) : undefined;
    }
  }

  #onMessage(data: Buffer, { address, port }: RemoteInfo): void {
    if (this.#stopped) return;
    const receivedAt = this.#destination.clock.wallTime();
    this.#volume += data.length + OVERHEAD;
    if (this.#readThisTurn++ === 0 && !this.behind) void this.#watchBacklog();
    this.#destination.take([
      { address: { host: unmapped(address), port }, data, size: data.length, receivedAt },
    ]);
    if (this.#volume > this.#lastVolume) this.stop();
  }
}
