// One sender's socket: when it is read, and how it ends.
import type { Socket } from "node:net";
import type { Clock } from "@gopipes/channel";
import { nextTurn } from "@gopipes/core/author";
import type { Address } from "@gopipes/core/net";
import type { Backlog } from "./backlog.js";
import type { Cause, ConnectionError } from "./connection-error.js";
import { startReading, stopReading, wasReset } from "./handle.js";
import { tlsCause } from "./handshake.js";
import type { Inflow, Sender, Tear } from "./inflow.js";
import type { Settings } from "./options.js";

/** With as much waiting, a connection is not read until that has had its turn. */
const MOST_QUEUED = 64 * 1024;
/** A connection that brings as much in one turn of the event loop gains nothing from a nap. */
const LARGE_READ = 32 * 1024;
/** More than Linux keeps for a connection at both its ends, unless it was tuned to. */
const MOST_DRAINED = 12 * 2 ** 20;

const RESET: Tear = { reason: "error", why: "the connection was broken" };
/** Not `aborted`: a sender that stops in mid-frame must not make a good close look like a failed one. */
const CLOSED: Tear = { reason: "expired", why: "the listener was closed" };

/** What a connection uses of its listener. */
export interface Host {
  readonly settings: Settings;
  readonly clock: Clock;
  readonly backlog: Backlog;
  /** The backlog has changed. */
  wake(): void;
  /** Calls `napIfSlow` once the event loop has turned, and `endNap` after `gather`, unless it says no. */
  offerNap(connection: Connection): boolean;
  resumed(): void;
  closed(connection: Connection): void;
  tell(kind: ConnectionError["kind"], address: Address, cause: Cause): void;
}

export class Connection implements Sender {
  readonly address: Address;
  /** When it was last read, on the clock. */
  readAt = -Infinity;
  readonly #host: Host;
  readonly #raw: Socket;
  readonly #inflow: Inflow;
  /** Where its plain bytes come from. With TLS, there is none until the handshake is over. */
  #socket: Socket | undefined;
  #napping = false;
  #isAhead = false;
  /** Since when it has been held back, if it is. */
  #heldSince: number | undefined;
  /** Moved on by the time for which it was held back. */
  #silentSince: number;
  #cancelTimer: (() => void) | undefined;
  /** The bytes read since it was offered a nap. TLS reads in small pieces, so one read tells nothing. */
  #readInTurn = 0;
  #lastByte = Infinity;
  /** The bytes read at `watch`, if it has not been held back since. */
  #watchedAt: number | undefined;

  constructor(raw: Socket, address: Address, host: Host) {
    this.address = address;
    this.#host = host;
    this.#raw = raw;
    this.#inflow = host.backlog.open(this);
    this.#silentSince = host.clock.now();
    raw.on("error", () => {});
  }

  get isHeldBack(): boolean {
    return this.#heldSince !== undefined;
  }

  awaitHandshake(): void {
    const { handshakeTimeout } = this.#host.settings;
    const late = { code: "HANDSHAKE_TIMEOUT", text: `it was not over after ${handshakeTimeout} ms` };
    this.#setTimer(() => this.handshakeFailed(late), handshakeTimeout);
  }

  /** One that has sent nothing, as a health check does, has not tried. */
  handshakeFailed(cause: Cause): void {
    if (this.#inflow.ended) return;
    if (this.#raw.bytesRead > 0 || cause.code !== "ECONNRESET")
      this.#host.tell("handshake", this.address, cause);
    this.#close(undefined);
  }

  read(socket: Socket): void {
    if (this.#inflow.ended) return void socket.destroy();
    this.#socket = socket;
    socket.on("data", (bytes: Buffer) => this.#onData(bytes));
    socket.on("end", () => this.#close(wasReset(socket) ? RESET : undefined));
    socket.on("close", () => this.#close(RESET));
    socket.on("error", (error: NodeJS.ErrnoException) => {
      if (error.syscall || error.code === "ECONNRESET") return this.#close(RESET);
      const { code, text } = tlsCause(error);
      this.#cut(RESET, { code, text: `TLS failed (${text})` });
    });
    this.#silentSince = this.#host.clock.now();
    this.#checkIdle();
    this.adjust();
  }

  /** Stops or starts reading, as things now stand. */
  adjust(): void {
    const socket = this.#socket;
    if (!socket || this.#inflow.ended) return;
    const { backlog, clock } = this.#host;
    if (backlog.isFull || this.#isAhead || this.#napping) {
      stopReading(socket);
      this.#heldSince ??= clock.now();
      this.#watchedAt = undefined;
    } else if (this.#heldSince !== undefined) {
      startReading(socket);
      this.#silentSince += clock.now() - Math.max(this.#heldSince, this.#silentSince);
      this.#heldSince = undefined;
      if (!this.#cancelTimer) this.#checkIdle();
      this.#host.resumed();
    }
  }

  /** Says whether it naps. */
  napIfSlow(): boolean {
    this.#napping = this.#readInTurn < LARGE_READ;
    this.#readInTurn = 0;
    this.adjust();
    return this.#napping;
  }

  endNap(): void {
    this.#napping = false;
    this.adjust();
  }

  caughtUp(): void {
    if (!this.#isAhead) return;
    this.#isAhead = false;
    this.adjust();
  }

  evict(): void {
    const { unfinishedBytes } = this.#host.settings;
    const why = `unfinished frames took more than ${unfinishedBytes} bytes, and its was the largest`;
    this.#cut({ reason: "overflow", why }, { code: "UNFINISHED_BYTES", text: why });
  }

  codecFailed(): void {
    this.#cut(RESET, { code: "CODEC", text: "the codec failed on its bytes" });
  }

  /** For a listener that is closing: begins to watch whether the kernel has more. */
  watch(): void {
    const { bytesRead } = this.#raw;
    this.#lastByte = Math.min(this.#lastByte, bytesRead + MOST_DRAINED);
    this.#watchedAt = this.isHeldBack ? undefined : bytesRead;
  }

  /** The socket must have been polled since `watch`. */
  closeIfQuiet(): void {
    if (this.#watchedAt === this.#raw.bytesRead) this.#close(CLOSED);
  }

  cutOff(): void {
    const text = "the listener was closed while it may have had more to read, which is lost and not counted";
    this.#cut(CLOSED, { code: "CLOSED", text });
  }

  #onData(bytes: Buffer): void {
    if (this.#inflow.ended) return;
    const host = this.#host;
    this.readAt = this.#silentSince = host.clock.now();
    host.backlog.add(this.#inflow, bytes, host.clock.wallTime());
    host.wake();
    if (this.#lastByte !== Infinity && this.#raw.bytesRead > this.#lastByte) return this.cutOff();
    this.#isAhead ||= this.#inflow.queued >= MOST_QUEUED;
    if (this.#readInTurn > 0 || host.offerNap(this)) this.#readInTurn += bytes.length;
    this.adjust();
  }

  /** While it is held back, no timer is needed: `adjust` calls this again. */
  #checkIdle(): void {
    const { clock, settings } = this.#host;
    const left = this.#silentSince + settings.idleTimeout - clock.now();
    this.#cancelTimer?.();
    this.#cancelTimer = undefined;
    if (this.isHeldBack || left === Infinity) return;
    if (left > 0) return this.#setTimer(() => this.#checkIdle(), left);
    const why = `it sent nothing for ${settings.idleTimeout} ms`;
    this.#cut({ reason: "expired", why }, { code: "IDLE", text: why });
  }

  #setTimer(ring: () => void, delay: number): void {
    this.#cancelTimer = this.#host.clock.setTimer(ring, delay, { background: true });
  }

  #cut(tear: Tear, cause: Cause): void {
    if (this.#inflow.ended) return;
    this.#close(tear);
    this.#host.tell("cut", this.address, cause);
  }

  #close(tear: Tear | undefined): void {
    if (this.#inflow.ended) return;
    const [host, raw, socket] = [this.#host, this.#raw, this.#socket];
    this.#cancelTimer?.();
    host.backlog.end(this.#inflow, tear);
    if (socket && socket !== raw && !socket.destroyed) {
      // TLS says that it is closing, but does not wait for a peer to read that.
      stopReading(socket);
      socket.end();
      void nextTurn().then(() => socket.destroy());
    } else raw.destroy();
    host.closed(this);
    host.wake();
  }
}
