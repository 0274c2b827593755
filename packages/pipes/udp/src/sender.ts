import type { Socket } from "node:dgram";
import type { Clock } from "@gopipes/channel";
import { refuse } from "@gopipes/core/author";
import { type Address, checkAddress, familyOf, mapped, unmapped } from "./address.js";
import { codeOf, explained } from "./errors.js";
import { type Family, Resolver } from "./resolver.js";
import { ConnType, type Settings } from "./settings.js";

/** A refusal answers an earlier datagram, and the send that reports it has not happened. */
const MOST_REFUSALS = 3;

type Sent = (error?: Error) => void;

/** The sending half of a socket. It takes one packet at a time, which keeps their order across lookups. */
export class Sender {
  /** Errors that the network reported to a send, about earlier datagrams. */
  refusals = 0;
  sends = 0;
  readonly #socket: Socket;
  readonly #settings: Settings;
  readonly #family: Family;
  readonly #resolver: Resolver;
  /** A client's peer, as it was given, and the IP address that the socket is connected to. */
  readonly #peer: Address | undefined;
  #connectedTo: string | undefined;

  constructor(socket: Socket, settings: Settings, clock: Clock) {
    const { type, address, multicast } = settings;
    const local = socket.address();
    this.#socket = socket;
    this.#settings = settings;
    this.#family = local.family === "IPv4" ? 4 : local.address === "::" && !multicast ? 0 : 6;
    this.#resolver = new Resolver(clock, this.#family);
    if (type === ConnType.Server) return;
    this.#connectedTo = socket.remoteAddress().address;
    const host = familyOf(address.host) || address.host === "" ? this.#connectedTo : address.host;
    this.#peer = { host, port: address.port };
    this.#resolver.remember(this.#peer.host, this.#connectedTo);
  }

  /** Calls `sent`, once, when the kernel has the datagram or it has failed. Throws for a bad address. */
  send(data: Uint8Array, address: Address | string | undefined, sent: Sent): void {
    const to = this.#peer ?? destination(address);
    this.sends++;
    const host = to.host || (this.#family === 6 ? "::1" : "127.0.0.1");
    const ip = familyOf(host) ? unmapped(host) : this.#resolver.resolve(host);
    const done = (error?: unknown): void =>
      sent(error ? explained("send to", to, error, this.#settings) : undefined);
    const proceed = (answer: string | Error): void =>
      typeof answer === "string" ? this.#transmit(data, answer, to.port, done, 0) : done(answer);
    if (ip instanceof Promise) void ip.then(proceed);
    else proceed(ip);
  }

  #transmit(
    data: Uint8Array,
    ip: string,
    port: number,
    done: (error?: unknown) => void,
    refused: number,
  ): void {
    const socket = this.#socket;
    const onSent = (error: Error | null): void => {
      if (codeOf(error) !== "ECONNREFUSED" || refused === MOST_REFUSALS) return done(error);
      this.refusals++;
      this.#transmit(data, ip, port, done, refused + 1);
    };
    try {
      if (!this.#peer)
        socket.send(data, port, this.#family === 0 && !ip.includes(":") ? mapped(ip) : ip, onSent);
      else if (ip === this.#connectedTo) socket.send(data, onSent);
      else
        this.#reconnect(ip, port, (error) =>
          error ? done(error) : this.#transmit(data, ip, port, done, refused),
        );
    } catch (error) {
      done(error);
    }
  }

  #reconnect(ip: string, port: number, connected: (error?: Error) => void): void {
    if (this.#connectedTo !== undefined) this.#socket.disconnect();
    this.#connectedTo = undefined;
    this.#socket.connect(port, ip, (error?: Error) => {
      if (!error) this.#connectedTo = ip;
      connected(error);
    });
  }
}

function destination(address: Address | string | undefined): Address {
  if (address === undefined)
    refuse("The address of a packet that a server sends", "HOST:PORT or { host, port }", address);
  return checkAddress("A packet's address", address, 1);
}
