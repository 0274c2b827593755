// Saying in one line why a socket failed.
import { printable } from "@gopipes/core/author";
import { type Address, familyOf, formatAddress, socketCause, unmapped } from "@gopipes/core/net";
import { isGroup } from "./address.js";
import type { Settings } from "./settings.js";

/** Names the address and the cause, and the option that may help. It keeps the system's `code`. */
export function explained(
  action: "listen on" | "connect to" | "send to",
  address: Address,
  error: unknown,
  settings: Settings,
): Error {
  const advice = action === "listen on" ? "" : adviceOn(codeOf(error), unmapped(address.host), settings);
  const reason = `${socketCause(error)}${advice}`;
  return restated(`Cannot ${action} udp://${printable(formatAddress(address))}: ${reason}`, error);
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
