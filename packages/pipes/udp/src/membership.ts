// Puts the `multicast` option into effect on a bound socket. Closing the socket leaves its groups.
import type { Socket } from "node:dgram";
import { printable, refuse } from "@gopipes/core/author";
import { socketCause } from "@gopipes/core/net";
import { restated } from "./errors.js";
import { handleOf } from "./handle.js";
import { loadLibc } from "./libc.js";
import type { Interface, Multicast } from "./multicast.js";

const TOO_MANY = "the system allows one socket no more groups";
const JOIN_CAUSES = {
  ENODEV: "no interface leads to it; name one in multicast.interface",
  ENOBUFS: `${TOO_MANY}; on Linux, see net.ipv4.igmp_max_memberships`,
  ENOMEM: `${TOO_MANY}; on Linux, see net.core.optmem_max`,
};

export function setUpMulticast(socket: Socket, family: number, multicast: Multicast): void {
  const via = multicast.interface && spell(multicast.interface, family);
  hearOwnGroupsOnly(socket, family);
  socket.setMulticastTTL(multicast.ttl);
  socket.setMulticastLoopback(multicast.loopback);
  if (via) socket.setMulticastInterface(via);
  for (const group of multicast.groups) {
    try {
      socket.addMembership(group, via);
    } catch (error) {
      const where = multicast.interface ? ` on ${printable(multicast.interface.name)}` : "";
      throw restated(`joining the group ${group}${where} failed: ${socketCause(error, JOIN_CAUSES)}`, error);
    }
  }
}

function spell({ name, ipv4, zone }: Interface, family: number): string {
  if (family === 6) return `::%${zone}`;
  return ipv4 ?? refuse("UDPPipe multicast.interface", "an interface with an IPv4 address", name);
}

/** By default, Linux gives a socket the datagrams to its port of every group that any socket has joined. */
function hearOwnGroupsOnly(socket: Socket, family: number): void {
  const handle = handleOf(socket);
  const libc = loadLibc();
  if (!handle || libc instanceof Error) return;
  try {
    libc.setOption(handle.fd, family === 6 ? "allGroups6" : "allGroups4", false);
  } catch {
    // An older kernel lacks the option for IPv6. The socket still hears its own groups.
  }
}
