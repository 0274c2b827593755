import type { PipeOptions } from "@gopipes/core";
import { checkBoolean, checkChoice, checkInteger, checkObject, refuse } from "@gopipes/core/author";
import { type Address, checkAddress, familyOf, unmapped } from "@gopipes/core/net";
import { isWildcard } from "./address.js";
import { checkMulticast, type Multicast, type MulticastOptions } from "./multicast.js";
import type { Packetable } from "./packet.js";

/** How many bytes of datagrams may wait to be read, unless `queueBytes` says otherwise. */
export const DEFAULT_QUEUE_BYTES: number = 32 * 2 ** 20;

/** Whether a socket listens on its address, or talks to it. */
export const ConnType = { Server: "server", Client: "client" } as const;
export type ConnType = (typeof ConnType)[keyof typeof ConnType];

export type ReceiverKind = "recvmmsg" | "dgram";
export type SenderKind = "sendmmsg" | "dgram";

export interface UDPOptions extends PipeOptions<Packetable> {
  /** How many received packets may wait for the reader. The default is 32,768. */
  readonly queue?: number | undefined;
  /** How many bytes of data they may have in all. The default is 32 MiB. */
  readonly queueBytes?: number | undefined;
  /** Bytes to ask of the kernel for its own queue. The default is 8 MiB, or as much as it grants. */
  readonly recvBufferSize?: number | undefined;
  /** How datagrams are read. `"auto"`, the default, is `"recvmmsg"` where that works, and else `"dgram"`. */
  readonly receiver?: ReceiverKind | "auto" | undefined;
  /** How datagrams are sent. `"auto"`, the default, is `"sendmmsg"` where that works, and else `"dgram"`. */
  readonly sender?: SenderKind | "auto" | undefined;
  /**
   * With `"recvmmsg"`: the most milliseconds for which steady traffic is left in the kernel, to be read at once. The
   * default is 1. More saves CPU at calm rates, and 0 reads each datagram as it comes.
   */
  readonly gather?: number | undefined;
  /** Lets servers that all set it listen on one port. The kernel shares the senders out among them. */
  readonly reusePort?: boolean | undefined;
  /** The groups to hear, and how to send to a group. The socket then has one IP version. */
  readonly multicast?: MulticastOptions | undefined;
  /** Allows sending to an IPv4 broadcast address. Hearing one needs no option. */
  readonly broadcast?: boolean | undefined;
}

/** A port to listen on, on all interfaces; an address to listen on; or the one address to talk to. */
export type Endpoint =
  | number
  | (UDPOptions & { readonly listen: string | number | Address; readonly connect?: undefined })
  | (UDPOptions & { readonly connect: string | Address; readonly listen?: undefined });

export interface Settings {
  readonly type: ConnType;
  readonly address: Address;
  readonly queue: number;
  readonly queueBytes: number;
  readonly recvBufferSize: number | undefined;
  readonly receiver: ReceiverKind | "auto";
  readonly sender: SenderKind | "auto";
  readonly gather: number;
  readonly reusePort: boolean;
  readonly multicast: Multicast | undefined;
  readonly broadcast: boolean;
  readonly options: UDPOptions;
}

/** Checks a factory's arguments. An option given in both places is taken from `given`. */
export function settingsOf(endpoint: Endpoint, given: UDPOptions = {}): Settings {
  const place = typeof endpoint === "number" ? { listen: endpoint, connect: undefined } : endpoint;
  if (typeof place !== "object" || (place?.listen === undefined) === (place?.connect === undefined))
    refuse("UDPPipe endpoint", "a port, { listen } or { connect }", endpoint);

  const defined = Object.entries(checkObject("UDPPipe options", given)).filter(([, v]) => v !== undefined);
  const { listen: _listen, connect: _connect, ...beside } = place;
  const options: UDPOptions = { ...beside, ...Object.fromEntries(defined) };
  const {
    queue = 32_768,
    queueBytes = DEFAULT_QUEUE_BYTES,
    recvBufferSize,
    receiver = "auto",
    sender = "auto",
    gather = 1,
    reusePort = false,
    broadcast = false,
  } = options;
  if (checkBoolean("UDPPipe reusePort", reusePort) && place.connect !== undefined)
    refuse("UDPPipe reusePort", "false for a socket that connects", reusePort);
  if (recvBufferSize !== undefined)
    checkInteger("UDPPipe recvBufferSize", recvBufferSize, { min: 1, max: 2 ** 31 - 1 });
  const listens = place.connect === undefined;
  const address = listens ? listenAddress(place.listen) : checkAddress("UDPPipe connect", place.connect, 1);
  const multicast =
    options.multicast === undefined ? undefined : checkMulticast(options.multicast, address.host, listens);
  if (checkBoolean("UDPPipe broadcast", broadcast) && lacksIPv4(unmapped(address.host), multicast))
    refuse("UDPPipe broadcast", "false for an IPv6 socket (IPv6 has the group ff02::1 in its place)", true);
  return {
    type: listens ? ConnType.Server : ConnType.Client,
    address,
    queue: checkInteger("UDPPipe queue", queue, { min: 1, infinite: true }),
    queueBytes: checkInteger("UDPPipe queueBytes", queueBytes, { min: 1, infinite: true }),
    recvBufferSize,
    receiver: checkChoice("UDPPipe receiver", receiver, ["auto", "recvmmsg", "dgram"]),
    sender: checkChoice("UDPPipe sender", sender, ["auto", "sendmmsg", "dgram"]),
    gather: checkInteger("UDPPipe gather", gather, { min: 0, max: 1000 }),
    reusePort,
    multicast,
    broadcast,
    options,
  };
}

function lacksIPv4(host: string, multicast: Multicast | undefined): boolean {
  if (multicast) return familyOf(host || multicast.wildcard) === 6;
  return familyOf(host) === 6 && !isWildcard(host);
}

function listenAddress(listen: string | number | Address): Address {
  return checkAddress("UDPPipe listen", typeof listen === "number" ? { host: "", port: listen } : listen, 0);
}
