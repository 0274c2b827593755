import { HEADER, IPV4_NAME_SIZE, NAME, VECTOR } from "./layout.js";
import type { Libc } from "./libc.js";
import { MAX_PACKET_SIZE } from "./packet.js";

const MOST_DATAGRAMS = 64;
/** A batch is full from this many bytes on. */
const FULL_SIZE = 65_536;

const VECTORS = MOST_DATAGRAMS * HEADER.size;
const NAMES = VECTORS + MOST_DATAGRAMS * VECTOR.size;
const DATA = NAMES + MOST_DATAGRAMS * NAME.size;

/** A queue of datagrams, copied to where the kernel can take many in one system call. */
export class BatchWriter {
  readonly #libc: Libc;
  readonly #fd: number;
  readonly #family: number;
  /** The kernel reads here, by address. Pages that no datagram reaches take no memory. */
  readonly #memory = new Uint8Array(DATA + FULL_SIZE + MAX_PACKET_SIZE);
  readonly #view = new DataView(this.#memory.buffer);
  readonly #base: { readonly low: number; readonly high: number };
  /** Where each datagram starts, and the last one ends. */
  readonly #starts = new Int32Array(MOST_DATAGRAMS + 1).fill(DATA);
  #first = 0;
  #end = 0;
  /** The address that `aim` was last given, and its `sockaddr` if it has one. */
  #ip: string | undefined;
  #name: Uint8Array | undefined;

  constructor(libc: Libc, fd: number, family: number) {
    this.#libc = libc;
    this.#fd = fd;
    this.#family = family;
    const base = libc.addressOf(this.#memory);
    this.#base = { low: Number(base & 0xffff_ffffn), high: Number(base >> 32n) };
    for (let i = 0; i < MOST_DATAGRAMS; i++) {
      this.#point(i * HEADER.size + HEADER.vector, VECTORS + i * VECTOR.size);
      this.#view.setUint32(i * HEADER.size + HEADER.vectorLength, 1, true);
    }
  }

  /** A full one takes no more until it is empty. */
  get isFull(): boolean {
    return this.#end === MOST_DATAGRAMS || this.#start(this.#end) - DATA >= FULL_SIZE;
  }

  /** The oldest datagram. The bytes last until the next `add` to an empty queue. */
  get oldest(): Uint8Array {
    return this.#memory.subarray(this.#start(this.#first), this.#start(this.#first + 1));
  }

  /** Has what is added go to `ip`. `false` for an address with a zone, or of the other IP version. */
  aim(ip: string): boolean {
    if (ip !== this.#ip) this.#name = this.#libc.socketAddress(this.#family, ip);
    this.#ip = ip;
    return this.#name !== undefined;
  }

  /** A socket that is connected is never aimed, and `port` is ignored. */
  add(data: Uint8Array, port: number): void {
    const view = this.#view;
    const i = this.#end;
    const start = this.#start(i);
    const { length } = data;
    // Bytes that were moved to another thread are empty, and cannot be copied.
    if (length > 0) this.#memory.set(data, start);
    this.#starts[++this.#end] = start + length;
    this.#point(VECTORS + i * VECTOR.size + VECTOR.base, start);
    view.setUint32(VECTORS + i * VECTOR.size + VECTOR.length, length, true);
    if (!this.#name) return;
    const name = NAMES + i * NAME.size;
    this.#memory.set(this.#name, name);
    view.setUint16(name + NAME.port, port);
    this.#point(i * HEADER.size + HEADER.name, name);
    view.setUint32(
      i * HEADER.size + HEADER.nameLength,
      this.#family === 6 ? NAME.size : IPV4_NAME_SIZE,
      true,
    );
  }

  /** How many of the oldest surely fit in a send buffer of `size` bytes, beside what is in it. At least one. */
  fitting(size: number): number {
    if (this.#end - this.#first === 1) return 1;
    let room = size - this.#libc.unsentBytes(this.#fd);
    let i = this.#first;
    // The kernel needs only some room left for the last of them.
    while (room > 0 && i < this.#end) room -= mostCharged(this.#start(i + 1) - this.#start(i++));
    return Math.max(i - this.#first, 1);
  }

  /** Offers the kernel the `count` oldest. Returns how many it took, or a negative `errno` for the first. */
  write(count: number): number {
    const headers = this.#first === 0 ? this.#memory : this.#memory.subarray(this.#first * HEADER.size);
    return this.#libc.send(this.#fd, headers, count);
  }

  /** Forgets the `count` oldest. */
  remove(count: number): void {
    this.#first += count;
    if (this.#first === this.#end) this.#first = this.#end = 0;
  }

  #start(index: number): number {
    return this.#starts[index]!;
  }

  /** In two halves, as a `bigint` for each datagram would be slow. */
  #point(at: number, offset: number): void {
    const low = this.#base.low + offset;
    this.#view.setUint32(at, low, true);
    this.#view.setUint32(at + 4, this.#base.high + Math.floor(low / 2 ** 32), true);
  }
}

/** More than Linux charges a send buffer for a datagram: it rounds each fragment up, and adds its own records. */
function mostCharged(size: number): number {
  return 3 * size + 1_536;
}
