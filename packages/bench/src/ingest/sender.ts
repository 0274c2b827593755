// Sends to loopback faster than any of the receivers can read, which `node:dgram` cannot, nor `sendmmsg`.
// Each call hands Linux a run of datagrams to cut apart (UDP_SEGMENT), so they arrive one by one as usual.
import { closeSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import koffi from "koffi";
import { DATAGRAM_SIZE, DATAGRAMS } from "./datagrams.js";

const AF_INET = 2;
const SOCK_DGRAM = 2;
const SOL_UDP = 17;
const UDP_SEGMENT = 103;
const MOST_SEGMENTS = 64;
const PAUSE_MS = 0.1;

type Call = (...args: (number | ArrayBufferView)[]) => number;

const libc = koffi.load(null);

function foreign(prototype: string): Call {
  const call = libc.func(prototype) as Call;
  return (...args) => {
    const result = call(...args);
    if (result < 0) throw new Error(`${prototype} failed with errno ${koffi.errno()}`);
    return result;
  };
}

const socket = foreign("int socket(int, int, int)");
const setsockopt = foreign("int setsockopt(int, int, int, const void *, unsigned int)");
const connect = foreign("int connect(int, const void *, unsigned int)");
const write = foreign("long write(int, const void *, size_t)");

const bytes = Buffer.concat(DATAGRAMS);
const never = new Int32Array(new SharedArrayBuffer(4));

/** Sends `rate` datagrams a second, or as many as it can, for `seconds`. Gives how many that was. */
export async function send(port: number, rate: number, seconds: number): Promise<number> {
  const fd = socket(AF_INET, SOCK_DGRAM, 0);
  setsockopt(fd, SOL_UDP, UDP_SEGMENT, Int32Array.of(DATAGRAM_SIZE), 4);
  const address = Buffer.from([AF_INET, 0, port >> 8, port & 255, 127, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0]);
  connect(fd, address, address.length);
  const start = performance.now();
  let sent = 0;
  for (let elapsed = 0, rested = 0; elapsed < seconds * 1000; elapsed = performance.now() - start) {
    const next = sent % DATAGRAMS.length;
    const due = Math.min(Math.floor((elapsed * rate) / 1000) - sent, MOST_SEGMENTS, DATAGRAMS.length - next);
    if (due > 0) sent += write(fd, bytes.subarray(next * DATAGRAM_SIZE), due * DATAGRAM_SIZE) / DATAGRAM_SIZE;
    // Not a spin, so that a receiver with several threads can use this core too.
    if (due < MOST_SEGMENTS) Atomics.wait(never, 0, 0, PAUSE_MS);
    if (elapsed > rested + 5) rested = await setImmediate(elapsed);
  }
  closeSync(fd);
  return sent;
}
