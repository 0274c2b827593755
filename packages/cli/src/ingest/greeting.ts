import { type Address, formatAddress } from "@gopipes/udp";

/** Nothing can be sent to "every interface", but its loopback is one of them. */
const LOOPBACK_OF: Readonly<Record<string, string>> = { "0.0.0.0": "127.0.0.1", "::": "::1" };

export function greeting(address: Address): string[] {
  const host = LOOPBACK_OF[address.host] ?? address.host;
  return [
    `listening on udp://${formatAddress(address)}`,
    `send it something: logger -d -n ${host} -P ${address.port} hello`,
  ];
}
