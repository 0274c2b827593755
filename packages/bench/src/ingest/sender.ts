// Sends to loopback with `sendmmsg`, since `node:dgram` is slower than the receivers. The layouts are
// those of 64-bit Linux.
import { closeSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import koffi from "koffi";
import { DATAGRAMS } from "./datagrams.js";

const AF_INET = 2;
const SOCK_DGRAM = 2;
const HEADER = { vector: 16, vectorLength: 24, size: 64 };
const VECTOR_SIZE = 16;
const BATCH_SIZE = 64;
const PAUSE_MS = 0.1;

type Call = (...args: (number | Uint8Array)[]) => number;

const libc = koffi.load(null);
const socket = libc.func("int socket(int, int, int)") as Call;
const connect = libc.func("int connect(int, const void *, unsigned int)") as Call;
const sendmmsg = libc.func("int sendmmsg(int, void *, unsigned int, int)") as Call;

function checked(call: string, result: number): number {
  if (result < 0) throw new Error(`${call} failed with errno ${koffi.errno()}`);
  return result;
}

/** A header for each datagram, then the vectors, then the bytes. */
const memory = Buffer.alloc(
  DATAGRAMS.reduce((sum, { length }) => sum + HEADER.size + VECTOR_SIZE + length, 0),
);
const base = koffi.address(memory);
let end = DATAGRAMS.length * (HEADER.size + VECTOR_SIZE);
for (const [index, datagram] of DATAGRAMS.entries()) {
  const vector = DATAGRAMS.length * HEADER.size + index * VECTOR_SIZE;
  memory.writeBigUInt64LE(base + BigInt(vector), index * HEADER.size + HEADER.vector);
  memory.writeUInt32LE(1, index * HEADER.size + HEADER.vectorLength);
  memory.writeBigUInt64LE(base + BigInt(end), vector);
  memory.writeUInt32LE(datagram.length, vector + 8);
  end += datagram.copy(memory, end);
}

const never = new Int32Array(new SharedArrayBuffer(4));

/** Sends `rate` datagrams a second, or as many as it can, for `seconds`. Gives how many that was. */
export async function send(port: number, rate: number, seconds: number): Promise<number> {
  const fd = checked("socket", socket(AF_INET, SOCK_DGRAM, 0));
  const address = Buffer.from([AF_INET, 0, port >> 8, port & 255, 127, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0]);
  checked("connect", connect(fd, address, address.length));
  const start = performance.now();
  let sent = 0;
  for (let elapsed = 0, rested = 0; elapsed < seconds * 1000; elapsed = performance.now() - start) {
    const next = sent % DATAGRAMS.length;
    const due = Math.min(Math.floor((elapsed * rate) / 1000) - sent, BATCH_SIZE, DATAGRAMS.length - next);
    if (due > 0) sent += checked("sendmmsg", sendmmsg(fd, memory.subarray(next * HEADER.size), due, 0));
    // Not a spin, so that a receiver with several threads can use this core too.
    if (due < BATCH_SIZE) Atomics.wait(never, 0, 0, PAUSE_MS);
    if (elapsed > rested + 5) rested = await setImmediate(elapsed);
  }
  closeSync(fd);
  return sent;
}
