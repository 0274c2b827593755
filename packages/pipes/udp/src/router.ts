import type { Socket } from "node:dgram";
import type { Clock } from "@gopipes/channel";
import { refuse } from "@gopipes/core/author";
import { type Address, checkAddress, familyOf, unmapped } from "@gopipes/core/net";
import { mapped } from "./address.js";
import { type Family, Resolver } from "./resolver.js";
import { ConnType, type Settings } from "./settings.js";

/** Where a packet goes. */
export interface Route {
  /** As the user named it. */
  readonly to: Address;
  /** The IP address as the socket spells it, or why there is none. */
  readonly ip: string | Error | Promise<string | Error>;
}

/** Finds the IP address for each packet that a socket sends. */
export class Router {
  /** A client's peer, as it was given. */
  readonly peer: Address | undefined;
  readonly #family: Family;
  readonly #resolver: Resolver;
  /** The last route to an IP address, and its text if it came as one. Checking costs more than a tenth of sending. */
  #last: Route | undefined;
  #lastText: string | undefined;

  constructor(socket: Socket, { type, address, multicast }: Settings, clock: Clock) {
    const local = socket.address();
    this.#family = local.family === "IPv4" ? 4 : local.address === "::" && !multicast ? 0 : 6;
    this.#resolver = new Resolver(clock, this.#family);
    if (type === ConnType.Server) return;
    const ip = socket.remoteAddress().address;
    this.peer = {
      host: familyOf(address.host) || address.host === "" ? ip : address.host,
      port: address.port,
    };
    this.#resolver.remember(this.peer.host, ip);
  }

  /** Throws for a bad address. */
  route(address: Address | string | undefined): Route {
    if (this.#last && this.#repeats(this.peer ?? address, this.#last.to)) return this.#last;
    const to = this.peer ?? destination(address);
    const host = to.host || (this.#family === 6 ? "::1" : "127.0.0.1");
    if (!familyOf(host)) {
      const answer = this.#resolver.resolve(host);
      return { to, ip: answer instanceof Promise ? answer.then(this.#spelled) : this.#spelled(answer) };
    }
    this.#lastText = typeof address === "string" ? address : undefined;
    return (this.#last = { to, ip: this.#spelled(unmapped(host)) });
  }

  #repeats(address: Address | string | undefined, { host, port }: Address): boolean {
    if (typeof address === "string") return address === this.#lastText;
    return address?.host === host && address.port === port;
  }

  readonly #spelled = (ip: string | Error): string | Error =>
    typeof ip === "string" && !this.peer && this.#family === 0 && !ip.includes(":") ? mapped(ip) : ip;
}

function destination(address: Address | string | undefined): Address {
  if (address === undefined)
    refuse("The address of a packet that a server sends", "HOST:PORT or { host, port }", address);
  return checkAddress("A packet's address", address, 1);
}
