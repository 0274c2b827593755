import type { Dataer, Keyer, Sizer } from "@gopipes/core";
import { checkObject, refuse } from "@gopipes/core/author";
import type { Address } from "@gopipes/core/net";

/** The most bytes that one datagram carries. */
export const MAX_PACKET_SIZE = 65_507;

const KEY_SIZE = 8;

/** A packet as bytes. To send it, a server needs the `address`; a client ignores it. */
export interface Packetable extends Dataer {
  readonly address?: Address | undefined;
}

/** A datagram that was received. Sending it answers its sender. */
export interface Packet extends Packetable, Sizer {
  /** The sender. Packets may share this object. */
  readonly address: Address;
  /** Valid for as long as it is held. It may be a part of its `buffer`. */
  readonly data: Buffer;
  /** When it was read from the socket, before it was queued, in milliseconds since the Unix epoch. */
  readonly receivedAt: number;
}

/**
 * A packet whose first 8 bytes are its key, for the pipes that go by key.
 *
 * @example
 * const acks = ConverterPipe.newWithPipeline(udp, (packet) => new KeyablePacket(packet).key);
 */
export class KeyablePacket implements Packetable, Keyer<bigint>, Sizer {
  readonly address: Address | undefined;
  readonly data: Uint8Array;
  readonly size: number;
  /** The first 8 bytes, little-endian. */
  readonly key: bigint;

  /** Throws if the packet is too short to have a key. */
  constructor(packet: Packetable) {
    const data = dataOf(packet);
    if (data.length < KEY_SIZE) refuse("A KeyablePacket's size", `${KEY_SIZE} bytes or more`, data.length);
    this.address = packet.address;
    this.data = data;
    this.size = data.length;
    this.key = new DataView(data.buffer, data.byteOffset).getBigUint64(0, true);
  }
}

function dataOf(packet: Packetable): Uint8Array {
  const { data } = checkObject("A packet", packet);
  return data instanceof Uint8Array ? data : refuse("A packet's data", "a Uint8Array or a Buffer", data);
}
