// A datagram is an 8-byte little-endian serial number, then the payload. Its ack is those 8 bytes.
import { randomBytes } from "node:crypto";
import { MAX_PACKET_SIZE } from "@gopipes/udp";

export const SERIAL_SIZE = 8;

/** The most bytes that one reliable datagram carries: 65,499. */
export const MAX_PAYLOAD_SIZE: number = MAX_PACKET_SIZE - SERIAL_SIZE;

/** Random, so that a new sender on an old port is not taken for a repeat. Below 2⁵⁹, so that it never wraps or reads as text. */
export function firstSerial(): bigint {
  return randomBytes(SERIAL_SIZE).readBigUInt64LE() >> 5n;
}

/** Whether what stands for a serial number is printable ASCII, as at the start of a plain datagram. */
export function startsAsText(datagram: Uint8Array): boolean {
  for (let at = SERIAL_SIZE - 1; at >= 0; at--) {
    const byte = datagram[at] ?? 0;
    if (byte < 0x20 || byte > 0x7e) return false;
  }
  return true;
}

export function datagramOf(serial: bigint, payload: Uint8Array): Buffer {
  const data = Buffer.allocUnsafe(SERIAL_SIZE + payload.length);
  data.writeBigUInt64LE(serial);
  data.set(payload, SERIAL_SIZE);
  return data;
}

export function ackOf(serial: bigint): Buffer {
  const data = Buffer.allocUnsafe(SERIAL_SIZE);
  data.writeBigUInt64LE(serial);
  return data;
}
