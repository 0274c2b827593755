// Addresses, for pipes with a socket. Only this and tls.ts need Node.
import { isIP } from "node:net";
import { causeOf, checkInteger, refuse } from "./author.js";

export interface Address {
  /** An IP address, with its zone if it has one, or a host name. `""` is this machine. */
  readonly host: string;
  readonly port: number;
}

const FORMS = "HOST:PORT, [IPV6]:PORT or :PORT, with a port from 0 to 65535";
const HOST_AND_PORT = /^(?:\[([^\]]+)\]|([^:]*)):(\d{1,5})$/;
const NAME = /^[^\s\p{Cc}:/[\]]*$/u;
const MAPPED = "::ffff:";
const CAUSES = {
  EADDRINUSE: "the port is already in use",
  EACCES: "no permission to use that port or address",
  EADDRNOTAVAIL: "the address does not belong to this machine",
  EAFNOSUPPORT: "this machine has no IPv6",
  ENETUNREACH: "there is no route to that network",
  ENOTFOUND: "unknown host",
  EAI_AGAIN: "unknown host, as no name server answered",
};

/** Reads `"HOST:PORT"`, `"[IPV6]:PORT"` or `":PORT"`, whose host is `""`. Throws for anything else. */
export function parseAddress(text: string): Address {
  return parse("An address", text);
}

/** The reverse of `parseAddress`. */
export function formatAddress({ host, port }: Address): string {
  return host.includes(":") ? `[${host}]:${port}` : `${host}:${port}`;
}

/** Reads an argument in either form. */
export function checkAddress(name: string, address: string | Address, lowestPort: number): Address {
  const { host, port } = typeof address === "object" && address !== null ? address : parse(name, address);
  if (typeof host !== "string" || !(NAME.test(host) || familyOf(host) === 6))
    refuse(`${name} host`, "an IP address or a host name", host);
  return { host, port: checkInteger(`${name} port`, port, { min: lowestPort, max: 65_535 }) };
}

/** 4 or 6, or 0 for a name. `isIP` alone refuses some zones that are the names of real interfaces. */
export function familyOf(host: string): number {
  const zone = host.indexOf("%");
  if (zone < 0) return isIP(host);
  return isIP(host.slice(0, zone)) === 6 && /^[^\s\p{Cc}]+$/u.test(host.slice(zone + 1)) ? 6 : 0;
}

/** The IPv4 address that a dual-stack socket spells `::ffff:1.2.3.4`. Other text stays as it is. */
export function unmapped(host: string): string {
  return host.startsWith(MAPPED) && host.includes(".") ? host.slice(MAPPED.length) : host;
}

/** Why a socket could not be opened, in plain words where `causes` has them for the system's code. */
export function socketCause(error: unknown, causes: Readonly<Record<string, string>> = CAUSES): string {
  const { code } = Object(error) as { readonly code?: string };
  return code && causes[code] ? `${causes[code]} (${code})` : causeOf(error);
}

function parse(name: string, text: string): Address {
  return tryParseAddress(text) ?? refuse(name, FORMS, text);
}

/** As `parseAddress`, but gives `undefined` in place of a throw. */
export function tryParseAddress(text: string): Address | undefined {
  const [, ipv6, plain = "", digits] = (typeof text === "string" && HOST_AND_PORT.exec(text)) || [];
  const port = Number(digits);
  const hostFits = ipv6 === undefined ? NAME.test(plain) : familyOf(ipv6) === 6;
  return hostFits && port <= 65_535 ? { host: ipv6 ?? plain, port } : undefined;
}
