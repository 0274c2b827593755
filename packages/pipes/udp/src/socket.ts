// Opening a socket, and sizing its buffers.
import { createSocket, type Socket, type SocketOptions } from "node:dgram";
import { once } from "node:events";
import { printable, warn } from "@gopipes/core/author";
import { familyOf, unmapped } from "@gopipes/core/net";
import { isGroup } from "./address.js";
import { codeOf, explained } from "./errors.js";
import { setUpMulticast } from "./membership.js";
import { nodeReusesPorts, sharePort } from "./reuse-port.js";
import { lookUp } from "./resolver.js";
import { ConnType, type Settings } from "./settings.js";

const DEFAULT_BUFFER_SIZE = 8 * 2 ** 20;
/** Linux doubles the size that it grants, for its bookkeeping, and reports the double. */
const BUFFER_FACTOR = process.platform === "linux" ? 2 : 1;
const BUFFER_SETTING = process.platform === "linux" ? "net.core.rmem_max" : "kern.ipc.maxsockbuf";
/** macOS refuses a datagram that is larger than the send buffer, which it starts at 9,216 bytes. */
const LEAST_SEND_BUFFER = 2 ** 16;

/** Names are looked up before they reach the socket, so `dgram` need not take a tick to ask again. */
const passThrough: SocketOptions["lookup"] = (host, _, answer) => answer(null, host, familyOf(host));

/** Binds or connects a socket. It has received nothing yet when the promise resolves. */
export async function openSocket(settings: Settings): Promise<Socket> {
  const { type, address, multicast } = settings;
  try {
    if (address.host !== "") {
      const ip = familyOf(address.host) ? unmapped(address.host) : await lookUp(address.host, 0);
      return await openAt(ip, settings);
    }
    if (type === ConnType.Client) return await openAt("127.0.0.1", settings);
    if (multicast) return await openAt(multicast.wildcard, settings);
    return await openAt("::", settings).catch((error: unknown) => {
      if (codeOf(error) !== "EAFNOSUPPORT" && codeOf(error) !== "EADDRNOTAVAIL") throw error;
      return openAt("0.0.0.0", settings);
    });
  } catch (error) {
    throw explained(type === ConnType.Server ? "listen on" : "connect to", address, error, settings);
  }
}

export function closeSocket(socket: Socket): Promise<void> {
  return new Promise((resolve) => socket.close(resolve));
}

/** Sets the size of the kernel's queue, and returns what was granted, in the same unit. */
export function sizeBuffer(socket: Socket, asked: number | undefined, name: string): number {
  const granted = (): number => Math.floor(socket.getRecvBufferSize() / BUFFER_FACTOR);
  const least = asked === undefined ? granted() : 0;
  for (let size = asked ?? DEFAULT_BUFFER_SIZE; size > least; size >>= 1) {
    try {
      socket.setRecvBufferSize(size);
      break;
    } catch {
      // Where Linux grants less than was asked, macOS and the BSDs refuse.
    }
  }
  if (asked !== undefined && granted() < asked) {
    warn(
      `${printable(name)} asked for a receive buffer of ${asked} bytes, and the kernel granted ${granted()}. ` +
        `To allow more: sysctl -w ${BUFFER_SETTING}=${asked}`,
      "GOPIPES_RECV_BUFFER",
    );
  }
  return granted();
}

async function openAt(ip: string, settings: Settings): Promise<Socket> {
  const { type, address, reusePort, multicast, broadcast } = settings;
  const { port } = address;
  const family = familyOf(ip);
  const options = {
    type: family === 6 ? "udp6" : "udp4",
    lookup: passThrough,
    reusePort,
    // Each member that shares the port gets its own copy of a group's datagrams.
    reuseAddr: Boolean(multicast?.groups.length),
    ipv6Only: family === 6 && multicast !== undefined,
  } as const;
  const socket = createSocket(options);
  try {
    if (reusePort && !nodeReusesPorts(process.versions.node)) sharePort(socket, family);
    const local = type === ConnType.Server ? { address: zoned(ip, settings), port } : { port: 0 };
    const listening = once(socket, "listening");
    // Without `exclusive`, the workers of a cluster would share one socket.
    socket.bind({ ...local, exclusive: true });
    await listening;
    raiseSendBuffer(socket);
    // Before `connect`, which chooses the route and checks the right to broadcast.
    if (broadcast) socket.setBroadcast(true);
    if (multicast) setUpMulticast(socket, family, multicast);
    if (type === ConnType.Server) return socket;
    const connected = once(socket, "connect");
    socket.connect(port, ip);
    await connected;
    return socket;
  } catch (error) {
    await closeSocket(socket);
    throw error;
  }
}

/** A group of one link can be bound only with its zone. */
function zoned(ip: string, { multicast }: Settings): string {
  const lacksZone = familyOf(ip) === 6 && isGroup(ip) && !ip.includes("%");
  return lacksZone && multicast?.interface ? `${ip}%${multicast.interface.zone}` : ip;
}

function raiseSendBuffer(socket: Socket): void {
  try {
    if (socket.getSendBufferSize() < LEAST_SEND_BUFFER) socket.setSendBufferSize(LEAST_SEND_BUFFER);
  } catch {
    // Smaller datagrams still go, and one that the system refuses is dropped as `too-large`.
  }
}
