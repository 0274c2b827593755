import type { RemoteInfo, Socket } from "node:dgram";
import type { Clock } from "@gopipes/channel";
import { nextTurn } from "@gopipes/core/author";
import { unmapped } from "./address.js";
import { handleOf } from "./handle.js";
import type { Packet } from "./packet.js";

/** Less than the kernel charges its buffer for a datagram, beyond the data. */
const OVERHEAD = process.platform === "linux" ? 384 : 16;

/** Where a receiver's packets go. */
export interface Destination {
  readonly clock: Clock;
  take(packets: readonly Packet[]): void;
}

/** The receiving half of a socket, on `node:dgram`. */
export class Receiver {
  /** Errors that the network reported, about datagrams that were sent. */
  errors = 0;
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

  #onMessage(data: Buffer, { address, port }: RemoteInfo): void {
    if (this.#stopped) return;
    const receivedAt = this.#destination.clock.wallTime();
    this.#volume += data.length + OVERHEAD;
    this.#destination.take([
      { address: { host: unmapped(address), port }, data, size: data.length, receivedAt },
    ]);
    if (this.#volume > this.#lastVolume) this.stop();
  }
}
