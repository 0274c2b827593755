// The listening socket and its connections: who is let in, who is read, and how they all end.
import { once } from "node:events";
import { type AddressInfo, createServer, type Server, type Socket } from "node:net";
import type { Server as SecureServer, TLSSocket } from "node:tls";
import type { Clock } from "@gopipes/channel";
import { nextTurn, printable } from "@gopipes/core/author";
import { type Address, formatAddress, socketCause, unmapped } from "@gopipes/core/net";
import { Backlog } from "./backlog.js";
import { Connection, type Host } from "./connection.js";
import { type Cause, ConnectionError } from "./connection-error.js";
import { Descriptors } from "./descriptors.js";
import { socketUnder } from "./handle.js";
import { handshakeCause } from "./handshake.js";
import type { Settings } from "./options.js";

/** Connections that the kernel may keep until they are accepted. */
const ACCEPT_QUEUE = 4096;
/** Milliseconds of silence after which the kernel asks whether a sender is still there. */
const KEEP_ALIVE = 60_000;

const OPENINGS = {
  refused: "refused a connection from",
  handshake: "the TLS handshake failed with",
  cut: "closed the connection from",
} as const;

/** What connections use of their pipe. */
export interface Owner {
  readonly clock: Clock;
  /** The backlog has changed, or the last connection has gone. */
  wake(): void;
  tell(error: ConnectionError): void;
}

export class Connections implements Host {
  readonly settings: Settings;
  readonly clock: Clock;
  readonly backlog: Backlog;
  readonly counts = { accepted: 0, refused: 0, handshake: 0, cut: 0 };
  readonly #owner: Owner;
  readonly #server: Server;
  readonly #secure: SecureServer | undefined;
  readonly #open = new Set<Connection>();
  readonly #bySocket = new WeakMap<object, Connection>();
  readonly #descriptors = Descriptors.ofProcess;
  readonly #offered: Connection[] = [];
  #napping: Connection[] = [];
  #cancelNap: (() => void) | undefined;
  #draining = false;
  #sweeping = false;
  #lastArrival = Infinity;
  #serverClosed: Promise<unknown> | undefined;

  constructor(settings: Settings, secure: SecureServer | undefined, owner: Owner) {
    this.settings = settings;
    this.clock = owner.clock;
    this.backlog = new Backlog(settings, () => this.#adjustAll());
    this.#owner = owner;
    this.#server = createServer({ keepAlive: true, keepAliveInitialDelay: KEEP_ALIVE }, (raw) =>
      this.#admit(raw),
    );
    this.#secure = secure
      ?.on("secureConnection", (socket) => this.#under(socket)?.read(socket))
      .on("tlsClientError", (error, socket) =>
        this.#under(socket)?.handshakeFailed(handshakeCause(error, socket)),
      );
  }

  get size(): number {
    return this.#open.size;
  }

  /** Whether no more bytes will come. */
  get isOver(): boolean {
    return this.#serverClosed !== undefined && this.#open.size === 0;
  }

  get #arrivals(): number {
    return this.counts.accepted + this.counts.refused;
  }

  /** Gives the address that was bound. An error names the address and the cause, and keeps the system's `code`. */
  async listen(): Promise<Address> {
    const { host, port } = this.settings.listen;
    const server = this.#server;
    try {
      // Without `exclusive`, the workers of a cluster would share one socket.
      server.listen({ ...(host && { host: unmapped(host) }), port, backlog: ACCEPT_QUEUE, exclusive: true });
      await once(server, "listening");
    } catch (cause) {
      const origin = `${this.#secure ? "tls" : "tcp"}://${printable(formatAddress({ host, port }))}`;
      const error = new Error(`Cannot listen on ${origin}: ${socketCause(cause)}`, { cause });
      throw Object.assign(error, { code: (cause as NodeJS.ErrnoException).code });
    }
    server.on("error", (error: NodeJS.ErrnoException) =>
      this.tell("refused", undefined, { code: error.code ?? "ACCEPT", text: socketCause(error) }),
    );
    const bound = server.address() as AddressInfo;
    return { host: bound.address, port: bound.port };
  }

  /** Takes what the kernel has, of connections and of their bytes, and closes each connection once it is quiet. */
  drain(): void {
    if (this.#draining) return;
    this.#draining = true;
    this.#lastArrival = this.#arrivals + ACCEPT_QUEUE;
    this.#endNap();
    void this.#sweep();
  }

  /** Closes what is still open, and resolves when the port is free. */
  async close(): Promise<void> {
    this.#stopAccepting();
    for (const connection of this.#open) connection.cutOff();
    await this.#serverClosed;
  }

  wake(): void {
    this.#owner.wake();
  }

  offerNap(connection: Connection): boolean {
    if (this.settings.gather === 0 || this.#draining) return false;
    if (this.#offered.push(connection) === 1) void nextTurn().then(() => this.#beginNaps());
    return true;
  }

  resumed(): void {
    if (this.#draining) void this.#sweep();
  }

  closed(connection: Connection): void {
    this.#open.delete(connection);
    this.#descriptors.used--;
  }

  tell(kind: ConnectionError["kind"], address: Address | undefined, { code, text }: Cause): void {
    this.counts[kind]++;
    const message = `${OPENINGS[kind]} ${address ? formatAddress(address) : "a sender"}: ${text}`;
    this.#owner.tell(new ConnectionError(message, { kind, code, address }));
  }

  #admit(raw: Socket): void {
    // One that was reset before it was accepted has no address, though its bytes can still be read.
    const address = { host: unmapped(raw.remoteAddress ?? "0.0.0.0"), port: raw.remotePort ?? 0 };
    const refusal = this.#whyFull();
    if (refusal) {
      // A plain close would let the sender's first write succeed.
      raw.on("error", () => {}).resetAndDestroy();
      return this.tell("refused", address, refusal);
    }
    const connection = new Connection(raw, address, this);
    this.counts.accepted++;
    this.#descriptors.used++;
    this.#open.add(connection);
    if (!this.#secure) return connection.read(raw);
    this.#bySocket.set(raw, connection);
    connection.awaitHandshake();
    this.#secure.emit("connection", raw);
  }

  #whyFull(): Cause | undefined {
    const { used, most, limit } = this.#descriptors;
    if (this.#open.size >= this.settings.maxConnections)
      return {
        code: "MAX_CONNECTIONS",
        text: `the limit of ${this.settings.maxConnections} at once is reached`,
      };
    if (used < most) return undefined;
    const text = `${used} are open, and the process may have only ${limit} descriptors; raise ulimit -n`;
    return { code: "DESCRIPTORS", text };
  }

  #under(socket: TLSSocket): Connection | undefined {
    const connection = this.#bySocket.get(socketUnder(socket) ?? socket);
    if (!connection) socket.destroy();
    return connection;
  }

  /** The room may run out again before all have been read, so those that have waited longest go first. */
  #adjustAll(): void {
    const order = [...this.#open];
    if (!this.backlog.isFull) order.sort((a, b) => a.readAt - b.readAt || 0);
    for (const connection of order) connection.adjust();
  }

  /** All naps end together, so that one wake of the process serves them all. */
  #beginNaps(): void {
    if (this.#draining) return;
    for (const connection of this.#offered.splice(0)) {
      if (connection.napIfSlow() && this.#napping.push(connection) === 1)
        this.#cancelNap = this.clock.setTimer(() => this.#endNap(), this.settings.gather);
    }
  }

  #endNap(): void {
    const napping = this.#napping;
    this.#cancelNap?.();
    this.#napping = [];
    for (const connection of napping) connection.endNap();
  }

  /** It rests while every connection is held back, until one is resumed. */
  async #sweep(): Promise<void> {
    if (this.#sweeping) return;
    this.#sweeping = true;
    // Only between two turns is a socket sure to have been polled.
    await nextTurn();
    while (!this.#serverClosed || [...this.#open].some(({ isHeldBack }) => !isHeldBack)) {
      const arrivals = this.#arrivals;
      for (const connection of this.#open) connection.watch();
      await nextTurn();
      await nextTurn();
      for (const connection of this.#open) connection.closeIfQuiet();
      if (arrivals === this.#arrivals || arrivals >= this.#lastArrival) this.#stopAccepting();
    }
    this.#sweeping = false;
    this.wake();
  }

  #stopAccepting(): void {
    this.#serverClosed ??= new Promise((resolve) => this.#server.close(resolve));
  }
}
