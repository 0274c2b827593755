// A web page can point its own name at 127.0.0.1, and then read a server there as its own (DNS rebinding).
// Its requests still carry that name as their Host, and so can be told from those of the machine's users.
import { isIPv4, isIPv6 } from "node:net";
import { refuse } from "@gopipes/core/author";

/** Whether to answer a request with this `Host` header, which came to `localAddress`. */
export type HostGuard = (header: string | undefined, localAddress: string | undefined) => boolean;

const NAME_OR_IP = /^(?:[\p{L}\p{M}\p{N}._-]+|\[[\da-f:.]+\])$/iu;
const PORT = /:\d*$/;
const MAPPED = /^::ffff:(?=\d+\.)/;
const MAPPED_LOOPBACK = /^\[::ffff:7f[\da-f]{2}:[\da-f]+\]$/;

export function checkAllowedHosts(hosts: readonly string[] | undefined): readonly string[] | undefined {
  if (hosts === undefined) return undefined;
  if (!Array.isArray(hosts)) refuse("monitor allowedHosts", "an array of host names", hosts);
  for (const host of hosts) {
    if (typeof host !== "string" || canonical(host) === undefined)
      refuse("monitor allowedHosts", "host names or IP addresses, with no port or wildcard", host);
  }
  return hosts;
}

/** For a server that was told to listen on `listen`, and is on the IP address `bound`. */
export function hostGuard(listen: string, bound: string, allowed: readonly string[] | undefined): HostGuard {
  if (allowed === undefined && !isLoopback(canonical(bound) ?? "")) return () => true;
  const names = new Set([listen, ...(allowed ?? [])].map(canonical));
  return (header, localAddress = "") => {
    // No browser leaves it out.
    if (!header) return true;
    const host = canonical(header.replace(PORT, ""));
    if (host === undefined) return false;
    return isLoopback(host) || names.has(host) || host === canonical(localAddress.replace(MAPPED, ""));
  };
}

/** A host as a browser spells it, without a final dot; `undefined` for what is no host. */
function canonical(host: string): string | undefined {
  const text = isIPv6(host) ? `[${host}]` : host;
  if (!NAME_OR_IP.test(text)) return undefined;
  return URL.parse(`http://${text}`)?.hostname.replace(/\.$/, "");
}

function isLoopback(host: string): boolean {
  if (isIPv4(host)) return host.startsWith("127.");
  return host === "localhost" || host === "[::1]" || MAPPED_LOOPBACK.test(host);
}
