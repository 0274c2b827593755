// A datagram is an 8-byte little-endian serial number, then the payload. Its ack is those 8 bytes.
import { randomBytes } from "node:crypto";
import { MAX_PACKET_SIZE } from "@gopipes/udp";

export const SERIAL_SIZE = 8;

/** The most bytes that one reliable datagram carries: 65,499. */
export const MAX_PAYLOAD_SIZE: number = MAX_PACKET_SIZE - SERIAL_SIZE;

/** Random, so that a new sender on an old port is not taken for a repeat. Below 2⁶³, so that it never wraps. */
export function firstSerial(): bigint {
  return randomBytes(SERIAL_SIZE).readBigUInt64LE() >> 1n;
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
