import { isIP } from "node:net";
import { familyOf } from "@gopipes/core/net";

const GROUP = /^(?:2(?:2[4-9]|3\d)\.|ff[\da-f]{2}:)/i;

/** Whether `host` is a multicast address. */
export function isGroup(host: string): boolean {
  return familyOf(host) !== 0 && GROUP.test(host);
}

/** Whether `ip` stands for all interfaces. */
export function isWildcard(ip: string): boolean {
  return ip === "0.0.0.0" || canonical(ip) === "::";
}

/** One spelling for each IPv6 address that has no zone. Other text stays as it is. */
export function canonical(ip: string): string {
  return isIP(ip) === 6 && !ip.includes("%") ? new URL(`http://[${ip}]`).hostname.slice(1, -1) : ip;
}

/** How a dual-stack socket spells an IPv4 address. */
export function mapped(ipv4: string): string {
  return `::ffff:${ipv4}`;
}
