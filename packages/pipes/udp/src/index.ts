export { type Address, formatAddress, parseAddress } from "@gopipes/core/net";
export type { MulticastOptions } from "./multicast.js";
export type { OutgoingPacket, PacketChannel } from "./outgoing.js";
export { KeyablePacket, MAX_PACKET_SIZE, type Packet, type Packetable } from "./packet.js";
export {
  ConnType,
  DEFAULT_QUEUE_BYTES,
  type Endpoint,
  type ReceiverKind,
  type SenderKind,
  type UDPOptions,
} from "./settings.js";
export type { UDPStats } from "./stats.js";
export { UDPPipe } from "./udp.js";
