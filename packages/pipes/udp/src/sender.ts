import type { Socket } from "node:dgram";
import type { Clock } from "@gopipes/channel";
import type { DropReason, Item } from "@gopipes/core";
import { codeOf, explained } from "./errors.js";
import { bytesOf, type OutgoingPacket } from "./outgoing.js";
import { MAX_PACKET_SIZE } from "./packet.js";
import { type Route, Router } from "./router.js";
import type { SenderKind, Settings } from "./settings.js";

/** A refusal answers an earlier datagram, and the send that reports it has not happened. */
export const MOST_REFUSALS = 3;

export type Outgoing = Item<OutgoingPacket, never>;

/** What a sender uses of its pipe. */
export interface Origin {
  readonly clock: Clock;
  /** Aborts when the pipe is stopped, before its items are dropped. */
  readonly signal: AbortSignal;
  act(change: () => void): void;
  stopped(): boolean;
}

type Sent = (error?: unknown) => void;

/** The sending half of a socket, on `node:dgram`. It takes one packet at a time, which keeps their order across lookups. */
export class Sender {
  readonly kind: SenderKind = "dgram";
  /** Errors that the network reported to a send, about earlier datagrams. */
  refusals = 0;
  sends = 0;
  /** Whether a packet waits for a lookup or for the kernel. No other can be sent meanwhile. */
  busy = false;
  protected readonly origin: Origin;
  protected readonly isClient: boolean;
  /** The IP address of a client's peer. */
  protected connectedTo: string | undefined;
  readonly #socket: Socket;
  readonly #settings: Settings;
  readonly #router: Router;

  constructor(socket: Socket, settings: Settings, origin: Origin) {
    this.origin = origin;
    this.#socket = socket;
    this.#settings = settings;
    this.#router = new Router(socket, settings, origin.clock);
    this.isClient = this.#router.peer !== undefined;
    if (this.isClient) this.connectedTo = socket.remoteAddress().address;
  }

  /** Finishes `item` once the kernel has its datagram, or else drops it. */
  take(item: Outgoing): void {
    let data: Uint8Array;
    let route: Route;
    try {
      data = bytesOf(item.value);
      if (data.length > MAX_PACKET_SIZE) return this.refuse(item, "too-large", tooLarge(data));
      route = this.#router.route(item.value.address);
    } catch (error) {
      return this.refuse(item, "error", error);
    }
    this.sends++;
    this.send(item, data, route);
  }

  protected refuse(item: Outgoing, reason: DropReason, error: unknown): void {
    item.drop(reason, error);
  }

  protected send(item: Outgoing, data: Uint8Array, route: Route): void {
    const { ip, to } = route;
    const sent: Sent = (error) =>
      this.origin.act(() => {
        this.busy = false;
        if (error) this.dropUnsent(item, route, error);
        else item.finish();
        this.resume();
      });
    const proceed = (answer: string | Error): void =>
      typeof answer === "string" ? this.#transmit(data, answer, to.port, sent, 0) : sent(answer);
    this.busy = true;
    if (ip instanceof Promise) void ip.then(proceed);
    else proceed(ip);
  }

  /** It is no longer `busy`. */
  protected resume(): void {}

  protected dropUnsent(item: Outgoing, { to }: Route, error: unknown): void {
    const reason = codeOf(error) === "EMSGSIZE" ? "too-large" : "error";
    item.drop(reason, explained("send to", to, error, this.#settings));
  }

  #transmit(data: Uint8Array, ip: string, port: number, sent: Sent, refused: number): void {
    const onSent = (error: Error | null): void => {
      if (codeOf(error) !== "ECONNREFUSED" || refused === MOST_REFUSALS) return sent(error);
      this.refusals++;
      this.#transmit(data, ip, port, sent, refused + 1);
    };
    try {
      if (!this.isClient) this.#socket.send(data, port, ip, onSent);
      else if (ip === this.connectedTo) this.#socket.send(data, onSent);
      else
        this.#reconnect(ip, port, (error) =>
          error ? sent(error) : this.#transmit(data, ip, port, sent, refused),
        );
    } catch (error) {
      sent(error);
    }
  }

  #reconnect(ip: string, port: number, connected: (error?: Error) => void): void {
    if (this.connectedTo !== undefined) this.#socket.disconnect();
    this.connectedTo = undefined;
    this.#socket.connect(port, ip, (error?: Error) => {
      if (!error) this.connectedTo = ip;
      connected(error);
    });
  }
}

function tooLarge({ length }: Uint8Array): RangeError {
  return new RangeError(`a datagram holds at most ${MAX_PACKET_SIZE} bytes, got ${length}`);
}
