// The easier forms of a packet to send. Only what takes packets has their type: what gives packets to the
// user, or tells the type of the pipe's input, has `Packetable`, whose `data` can be read as bytes.
import type { SendCase, SendChannel, WaitOptions } from "@gopipes/channel";
import type { PipeOptions } from "@gopipes/core";
import { checkObject, refuse } from "@gopipes/core/author";
import { type Address, tryParseAddress } from "@gopipes/core/net";
import type { Packetable } from "./packet.js";

/** What a `UDPPipe` sends. A server needs the `address`; a client ignores it. */
export interface OutgoingPacket {
  /** Text is sent as UTF-8. */
  readonly data: Uint8Array | string;
  /** As text: `"HOST:PORT"`, `"[IPV6]:PORT"` or `":PORT"`. */
  readonly address?: Address | string | undefined;
}

/** Takes any `OutgoingPacket`. A type that is inferred from it comes from the last overloads: `Packetable`. */
export interface PacketChannel extends SendChannel<Packetable> {
  send(value: OutgoingPacket, options?: WaitOptions): Promise<void>;
  send(value: Packetable, options?: WaitOptions): Promise<void>;
  trySend(value: OutgoingPacket): boolean;
  trySend(value: Packetable): boolean;
  sending(value: OutgoingPacket): SendCase;
  sending(value: Packetable): SendCase;
}

export function bytesOf(packet: OutgoingPacket): Uint8Array {
  const { data } = checkObject("A packet", packet);
  if (data instanceof Uint8Array) return data;
  if (typeof data === "string") return Buffer.from(data);
  return refuse("A packet's data", "a string, a Uint8Array or a Buffer", data);
}

/** The same options, with an `onDrop` that gets the `Packetable` that its type promises. */
export function droppingBytes(options: PipeOptions<Packetable>): PipeOptions<OutgoingPacket> {
  const { onDrop } = options;
  if (typeof onDrop !== "function") return options as PipeOptions<OutgoingPacket>;
  return { ...options, onDrop: (packet, ...why) => onDrop(asPacketable(packet), ...why) };
}

/** Never throws, whatever was sent. A packet with no text in it stays the same object. */
function asPacketable(packet: OutgoingPacket): Packetable {
  if (typeof packet?.data !== "string" && typeof packet?.address !== "string") return packet as Packetable;
  const { data, address } = packet;
  return {
    ...packet,
    data: typeof data === "string" ? Buffer.from(data) : data,
    address: typeof address === "string" ? tryParseAddress(address) : address,
  };
}
