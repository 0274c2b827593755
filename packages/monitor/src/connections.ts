// Clients that do nothing must not keep out one that asks. A time limit alone would not do, as they can
// come faster than it drops them. So a new connection is always let in, and the stalest one makes room.
import type { Socket } from "node:net";
import type { Clock } from "@gopipes/channel";

/** Each takes a descriptor from the service that is being watched. */
const MAX_CONNECTIONS = 256;
/** How long a connection may go without a request, which is also how long it has to read a reply. */
const IDLE_TIME = 10_000;
/** Replies that one connection may be owed. Each is held in memory until it is read. */
const MAX_OWED = 32;

interface Connection {
  readonly cancelTimer: () => void;
  owed: number;
}

export class Connections {
  readonly #clock: Clock;
  /** By the time of their last request, stalest first. */
  readonly #open = new Map<Socket, Connection>();

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  add(socket: Socket): void {
    const [stalest] = this.#open.keys();
    if (stalest && this.#open.size >= MAX_CONNECTIONS) this.#drop(stalest);
    this.#renew(socket, 0);
    socket.once("close", () => this.#forget(socket));
  }

  /** Notes a request, and says whether to answer it. If so, call `answered` once the reply has left. */
  asked(socket: Socket): boolean {
    const owed = this.#open.get(socket)?.owed ?? Infinity;
    if (owed < MAX_OWED) this.#renew(socket, owed + 1);
    else this.#drop(socket);
    return owed < MAX_OWED;
  }

  answered(socket: Socket): void {
    const connection = this.#open.get(socket);
    if (connection) connection.owed--;
  }

  dropAll(): void {
    for (const socket of this.#open.keys()) this.#drop(socket);
  }

  #renew(socket: Socket, owed: number): void {
    this.#forget(socket);
    const cancelTimer = this.#clock.setTimer(() => this.#drop(socket), IDLE_TIME, { background: true });
    this.#open.set(socket, { cancelTimer, owed });
  }

  #drop(socket: Socket): void {
    this.#forget(socket);
    socket.destroy();
  }

  #forget(socket: Socket): void {
    this.#open.get(socket)?.cancelTimer();
    this.#open.delete(socket);
  }
}
