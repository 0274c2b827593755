import { markAsUntransferable } from "node:worker_threads";
import type { Clock } from "@gopipes/channel";
import type { Address } from "@gopipes/core/net";
import { HEADER, IPV4_NAME_SIZE, NAME, VECTOR } from "./layout.js";
import type { Libc } from "./libc.js";
import type { Packet } from "./packet.js";

export const BATCH_SIZE = 64;

/** Takes any datagram whole. The extra cache line keeps the slots from competing for one cache set. */
const SLOT_SIZE = 65_536 + 64;

const VECTORS = BATCH_SIZE * HEADER.size;
const NAMES = VECTORS + BATCH_SIZE * VECTOR.size;
const SLOTS = NAMES + BATCH_SIZE * NAME.size;

/** Small packets share an allocation, which is what holding one of them keeps alive. */
const SLAB_SIZE = 8_192;
const LARGEST_SHARED = 512;
const MOST_SENDERS = 4_096;

/** The kernel writes here, by address. One serves all sockets, as it is copied from before other code runs. */
let arena: Buffer | undefined;

/** Reads many datagrams in one system call, and makes packets of them. */
export class BatchReader {
  readonly #libc: Libc;
  readonly #fd: number;
  readonly #memory: Buffer;
  readonly #view: DataView;
  readonly #words: Int32Array;
  readonly #senders = new Map<number | string, Address>();
  #slab = new ArrayBuffer(0);
  #slabWords = new Int32Array(0);
  #slabUsed = SLAB_SIZE;

  constructor(libc: Libc, fd: number) {
    this.#libc = libc;
    this.#fd = fd;
    this.#memory = arena ??= layOut(libc);
    this.#view = new DataView(this.#memory.buffer);
    this.#words = new Int32Array(this.#memory.buffer);
  }

  /** Up to `most` packets, and no more than `BATCH_SIZE`. Throws the socket's error, if it has one. */
  read(most: number, clock: Clock): Packet[] {
    const view = this.#view;
    const count = this.#libc.receive(this.#fd, this.#memory, Math.min(most, BATCH_SIZE));
    const packets: Packet[] = [];
    const receivedAt = count > 0 ? clock.wallTime() : 0;
    for (let i = 0; i < count; i++) {
      const header = i * HEADER.size;
      const size = view.getUint32(header + HEADER.received, true);
      const address = this.#sender(NAMES + i * NAME.size, view.getUint32(header + HEADER.nameLength, true));
      // The kernel has put the length of this name where it next looks for the room there is.
      view.setUint32(header + HEADER.nameLength, NAME.size, true);
      packets.push({ address, data: this.#copy(SLOTS + i * SLOT_SIZE, size), size, receivedAt });
    }
    return packets;
  }

  #copy(start: number, size: number): Buffer {
    if (size <= LARGEST_SHARED) return this.#share(start, size);
    const data = Buffer.allocUnsafeSlow(size);
    this.#memory.copy(data, 0, start, start + size);
    return data;
  }

  #share(start: number, size: number): Buffer {
    if (this.#slabUsed + size >= SLAB_SIZE) {
      this.#slab = new ArrayBuffer(SLAB_SIZE);
      this.#slabWords = new Int32Array(this.#slab);
      this.#slabUsed = 0;
      // Moving one packet to a worker must not take its neighbours' bytes away.
      markAsUntransferable(this.#slab);
    }
    const from = this.#words;
    const to = this.#slabWords;
    const at = this.#slabUsed;
    // For so few bytes, a loop is quicker than a view and a call.
    for (let i = start >> 2, j = at >> 2, end = (start + size + 3) >> 2; i < end; i += 2, j += 2) {
      to[j] = from[i]!;
      to[j + 1] = from[i + 1]!;
    }
    // Aligned, as Node's own buffers are, so that any typed array can view it.
    this.#slabUsed += (size + 7) & ~7;
    return Buffer.from(this.#slab, at, size);
  }

  #sender(name: number, length: number): Address {
    const view = this.#view;
    const port = view.getUint16(name + NAME.port);
    const ipv4 =
      length === IPV4_NAME_SIZE ? NAME.ipv4 : this.#isMapped(name + NAME.ipv6) ? NAME.mappedIpv4 : 0;
    const key = ipv4
      ? view.getUint32(name + ipv4) * 65_536 + port
      : this.#memory.toString("latin1", name, name + NAME.size);
    const known = this.#senders.get(key);
    if (known) return known;

    const host = ipv4 ? dotted(view.getUint32(name + ipv4)) : this.#ipv6Host(name);
    const address = Object.freeze({ host, port });
    if (this.#senders.size === MOST_SENDERS) this.#senders.clear();
    this.#senders.set(key, address);
    return address;
  }

  #isMapped(ip: number): boolean {
    const view = this.#view;
    return view.getUint32(ip) === 0 && view.getUint32(ip + 4) === 0 && view.getUint32(ip + 8) === 0xffff;
  }

  #ipv6Host(name: number): string {
    const ip = this.#libc.ipv6Text(this.#memory.subarray(name + NAME.ipv6, name + NAME.zone));
    const zone = this.#view.getUint32(name + NAME.zone, true);
    return zone === 0 ? ip : `${ip}%${this.#libc.interfaceName(zone)}`;
  }
}

function dotted(ip: number): string {
  return `${ip >>> 24}.${(ip >>> 16) & 255}.${(ip >>> 8) & 255}.${ip & 255}`;
}

/** Points each header at its name and its slot. Pages that no datagram reaches take no memory. */
function layOut(libc: Libc): Buffer {
  const memory = Buffer.from(new ArrayBuffer(SLOTS + BATCH_SIZE * SLOT_SIZE));
  const base = libc.addressOf(memory);
  const point = (at: number, to: number): number => memory.writeBigUInt64LE(base + BigInt(to), at);
  for (let i = 0; i < BATCH_SIZE; i++) {
    const header = i * HEADER.size;
    const vector = VECTORS + i * VECTOR.size;
    point(header + HEADER.name, NAMES + i * NAME.size);
    memory.writeUInt32LE(NAME.size, header + HEADER.nameLength);
    point(header + HEADER.vector, vector);
    memory.writeUInt32LE(1, header + HEADER.vectorLength);
    point(vector + VECTOR.base, SLOTS + i * SLOT_SIZE);
    memory.writeUInt32LE(SLOT_SIZE, vector + VECTOR.length);
  }
  return memory;
}
