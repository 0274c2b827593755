// One connection, from its dial to its end. It has at most one write and one timer under way.
//
// A server that does not want us often says so only after the handshake: TLS 1.3 judges a client's certificate
// then, a proxy finds no backend, a TLS port is sent plain text. So a connection is on trial until it has outlived
// its first frame for a while. Until then it is sent no other, and that one does not count as taken.
import type { Socket } from "node:net";
import type { Clock } from "@gopipes/channel";
import { nextTurn, onAbort } from "@gopipes/core/author";
import { type Fault, faultOf, type Phase } from "./faults.js";
import { type Frame, gather } from "./frames.js";
import type { Peer } from "./peer.js";

export interface ConnectionUser {
  /** Frames can be offered. The first `taken` of the last offer are with the kernel. */
  writable(taken: number): void;
  /** The peer keeps the connection, and takes what it is sent. */
  flowing(): void;
  stalled(fault: Fault): void;
  /** Nothing is called after this. There is no fault if the peer has only closed a connection that was idle. */
  ended(fault: Fault | undefined): void;
}

/** A slow path or a busy server adds twice what the connection took to set up. */
const SHORTEST_TRIAL = 200;
const LONGEST_TRIAL = 5_000;
/**
 * A larger first frame waits for the end of the trial. Some servers hang up on a frame that is too large for them,
 * and would be sent that one for ever.
 */
const LARGEST_PROBE = 2048;
/** A peer that closes in good order has read all that had reached it. What was written this lately may not have. */
const RECENT = 10_000;
const LINGER = 2_000;
const UNREAD = "some of what was last sent may be lost";

export class Connection {
  readonly #peer: Peer;
  readonly #clock: Clock;
  readonly #user: ConnectionUser;
  readonly #socket: Socket;
  readonly #dialedAt: number;
  #phase: Phase = "connecting";
  #trialTime = SHORTEST_TRIAL;
  /** Whether the trial has had its first frame, or the peer has kept the connection for as long with none. */
  #trial: "new" | "kept" | "probing" = "new";
  /** Frames that have been written, and are not yet taken. */
  #written = 0;
  #writing = false;
  #takenAt: number | undefined;
  #over = false;
  #cancelTimer: (() => void) | undefined;

  constructor(peer: Peer, clock: Clock, user: ConnectionUser) {
    this.#peer = peer;
    this.#clock = clock;
    this.#user = user;
    this.#dialedAt = clock.now();
    // What the peer sends is thrown away, but it has to be read for its close to be seen.
    this.#socket = peer
      .dial()
      .on("connect", () => this.#onConnect())
      .on("secureConnect", () => this.#beginTrial())
      .on("error", (error) => this.#end(error))
      .on("end", () => this.#end(undefined))
      .on("close", () => this.#end(undefined))
      .resume();
    this.#after(peer.connectTimeout, () => this.#end({ code: "ETIMEDOUT" }));
  }

  /** Whether an offer would be written now. */
  get isFree(): boolean {
    if (this.#over || this.#written > 0) return false;
    return this.#phase === "proven" || (this.#phase === "trial" && this.#trial !== "probing");
  }

  /** Writes the first of `frames`, or all. It must be free. */
  offer(frames: readonly Frame[]): void {
    if (this.#phase === "proven") return this.#write(frames);
    this.#trial = "probing";
    this.#write(frames.slice(0, 1).filter(({ size }) => size <= LARGEST_PROBE));
    this.#afterTrial(() => {
      this.#phase = "proven";
      this.#confirm();
    });
  }

  /** Ends the connection, and waits for the peer to do the same. Gives the reason to doubt that it has read all. */
  async close(signal: AbortSignal): Promise<string | undefined> {
    const socket = this.#socket;
    const lingers = !this.#over && this.#takenAt !== undefined && !signal.aborted;
    this.#over = true;
    let forget: (() => void) | undefined;
    const doubt = !lingers
      ? undefined
      : await new Promise<string | undefined>((resolve) => {
          const unconfirmed = (): void => resolve(`has not closed its end, so ${UNREAD}`);
          forget = onAbort(signal, unconfirmed);
          this.#after(LINGER, unconfirmed);
          socket.on("error", () => resolve(`reset the connection with data unread, so ${UNREAD}`));
          socket.on("close", () => resolve(undefined)).end();
        });
    forget?.();
    this.#hangUp();
    return doubt;
  }

  #onConnect(): void {
    const { localAddress, localPort, remoteAddress, remotePort } = this.#socket;
    // With nobody on a local port, the kernel may pick that very port for our end, and connect it to itself.
    if (localPort === remotePort && localAddress === remoteAddress) this.#end({ code: "ECONNREFUSED" });
    else if (this.#peer.isSecure) this.#phase = "handshake";
    else this.#beginTrial();
  }

  #beginTrial(): void {
    if (this.#over) return;
    this.#phase = "trial";
    this.#trialTime = Math.min(SHORTEST_TRIAL + 2 * (this.#clock.now() - this.#dialedAt), LONGEST_TRIAL);
    this.#afterTrial(() => {
      this.#trial = "kept";
      this.#user.flowing();
    });
    this.#user.writable(0);
  }

  #write(frames: readonly Frame[]): void {
    if (frames.length === 0) return;
    this.#written = frames.length;
    this.#writing = true;
    this.#socket.write(gather(frames), (error) => {
      // Node reports no error for a write that was cut off by the end of its socket.
      if (error || this.#over || this.#socket.destroyed) return;
      this.#writing = false;
      this.#confirm();
    });
    if (this.#socket.writableLength === 0) return;
    const { stallTimeout } = this.#peer;
    const text = `the server is stalled: a write has waited for ${stallTimeout / 1000} s`;
    this.#after(stallTimeout, () => this.#user.stalled({ kind: "away", text }));
  }

  #confirm(): void {
    if (this.#writing || this.#phase !== "proven") return;
    const taken = this.#written;
    this.#written = 0;
    this.#clearTimer();
    if (taken > 0) this.#takenAt = this.#clock.now();
    this.#user.flowing();
    this.#user.writable(taken);
  }

  #end(error: unknown): void {
    if (this.#over) return;
    this.#hangUp();
    const isIdle = error === undefined && !this.#writing;
    const lossy = this.#takenAt !== undefined && !(isIdle && this.#clock.now() - this.#takenAt > RECENT);
    const phase = this.#trial === "kept" ? "proven" : this.#phase;
    const fault = faultOf(error, phase, this.#peer.isSecure);
    if (lossy) this.#user.ended({ ...fault, text: `${fault.text}, so ${UNREAD}`, lossy });
    else this.#user.ended(isIdle && phase === "proven" ? undefined : fault);
  }

  #hangUp(): void {
    this.#over = true;
    this.#clearTimer();
    this.#socket.destroy();
  }

  #afterTrial(pass: () => void): void {
    this.#after(this.#trialTime, pass, false);
  }

  /** The socket is read once more first: after a pause of this process, the peer's answer may be waiting there. */
  #after(delay: number, ring: () => void, background = true): void {
    this.#clearTimer();
    const due = (): void => void nextTurn().then(() => this.#cancelTimer === cancel && ring());
    const cancel = this.#clock.setTimer(due, delay, { background });
    this.#cancelTimer = cancel;
  }

  #clearTimer(): void {
    this.#cancelTimer?.();
    this.#cancelTimer = undefined;
  }
}
