// GELF as its senders write it.
import { createHash } from "node:crypto";

export const gelf = (message: string, members: object = {}) =>
  Buffer.from(JSON.stringify({ version: "1.1", host: "web", short_message: message, ...members }));

export function chunk(id: number, index: number, count: number, payload: Uint8Array | string = "") {
  const header = Buffer.from([0x1e, 0x0f, 0, 0, 0, 0, 0, 0, 0, 0, index, count]);
  header.writeUInt32BE(id, 6);
  return Buffer.concat([header, Buffer.from(payload)]);
}

export function chunksOf(data: Uint8Array, count: number, id = 1) {
  const size = Math.ceil(data.length / count);
  return Array.from({ length: count }, (_, at) =>
    chunk(id, at, count, data.subarray(at * size, (at + 1) * size)),
  );
}

export const packetOf = (data: Uint8Array, receivedAt = 0, host = "192.0.2.9", port = 514) => ({
  data,
  address: { host, port },
  receivedAt,
});

/** Text that deflates to little less than its size. */
export const noise = (length: number, seed = "") =>
  createHash("shake256", { outputLength: length }).update(seed).digest("base64").slice(0, length);
