// Saying in one line why a socket failed.
import { causeOf, printable } from "@gopipes/core/author";
import { type Address, familyOf, formatAddress, unmapped } from "@gopipes/core/net";
import { isGroup } from "./address.js";
import type { Settings } from "./settings.js";

/** Plain words for the system's codes. */
type Causes = Readonly<Record<string, string>>;

const CAUSES = {
  EADDRINUSE: "the port is already in use",
  EACCES: "no permission to use that port or address",
  EADDRNOTAVAIL: "the address does not belong to this machine",
  EAFNOSUPPORT: "this machine has no IPv6",
  ENETUNREACH: "there is no route to that network",
  ENOTFOUND: "unknown host",
  EAI_AGAIN: "unknown host, as no name server answered",
};

/** Names the address and the cause, and the option that may help. It keeps the system's `code`. */
export function explained(
  action: "listen on" | "connect to" | "send to",
  address: Address,
  error: unknown,
  settings: Settings,
): Error {
  const advice = action === "listen on" ? "" : adviceOn(codeOf(error), unmapped(address.host), settings);
  const reason = `${reasonFor(error, CAUSES)}${advice}`;
  return restated(`Cannot ${action} udp://${printable(formatAddress(address))}: ${reason}`, error);
}

export function reasonFor(error: unknown, causes: Causes): string {
  const code = codeOf(error);
  return code && causes[code] ? `${causes[code]} (${code})` : causeOf(error);
}

/** The same failure in other words. */
export function restated(message: string, error: unknown): Error {
  return Object.assign(new Error(message, { cause: error }), { code: codeOf(error) });
}

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | null | undefined)?.code;
}

/** Only the kernel knows which addresses are broadcast ones, and it gives other refusals the same code. */
function adviceOn(code: string | undefined, host: string, { broadcast, multicast }: Settings): string {
  if (code === "EACCES" && !broadcast && familyOf(host) !== 6)
    return ". For a broadcast address, set the option broadcast: true";
  if (code === "ENETUNREACH" && isGroup(host) && !multicast?.interface)
    return ". Name an interface in the option multicast.interface";
  if (code === "EINVAL" && multicast) return ". With the option multicast, a socket has only one IP version";
  return "";
}
