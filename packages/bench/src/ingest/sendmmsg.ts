// Linux's sockets, on a 64-bit little-endian machine. `node:dgram` sends more slowly than the receivers read.
import koffi from "koffi";

const AF_INET = 2;
const SOCK_STREAM = 1;
const SOCK_DGRAM = 2;
const SOCK_CLOEXEC = 0x80000;
const SOL_TCP = 6;
const TCP_NODELAY = 1;
const SOL_UDP = 17;
const UDP_SEGMENT = 103;
/** A `struct mmsghdr` is 8 words of 64 bits, an `iovec` 2, and a `cmsghdr` with a segment size 3. */
const HEADER_WORDS = 8;
const EXTRA_WORDS = 2 + 3;

export type Protocol = "udp" | "tcp";

type Call = (...args: (number | bigint | ArrayBufferView)[]) => number;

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
const bind = foreign("int bind(int, const void *, unsigned int)");
const connect = foreign("int connect(int, const void *, unsigned int)");
const setsockopt = foreign("int setsockopt(int, int, int, const void *, unsigned int)");
const sendmmsg = foreign("int sendmmsg(int, uintptr_t, unsigned int, int)");

const loopback = (host: number, port: number): Buffer =>
  Buffer.from([AF_INET, 0, port >> 8, port & 255, 127, 0, 0, host, 0, 0, 0, 0, 0, 0, 0, 0]);

/** The descriptor of a socket that sends from 127.0.0.`host` to a port of 127.0.0.1. */
export function openSocket(host: number, port: number, protocol: Protocol): number {
  const fd = socket(AF_INET, (protocol === "tcp" ? SOCK_STREAM : SOCK_DGRAM) | SOCK_CLOEXEC, 0);
  // Else the kernel would join the writes, and spare the receiver the reads that are being measured.
  if (protocol === "tcp") setsockopt(fd, SOL_TCP, TCP_NODELAY, Int32Array.of(1), 4);
  const [from, to] = [loopback(host, 0), loopback(1, port)];
  bind(fd, from, from.length);
  connect(fd, to, to.length);
  return fd;
}

/**
 * Messages, laid out once as the kernel reads them. Each is one datagram, or several of one size, which Linux
 * cuts apart (UDP_SEGMENT) so that they arrive one by one as usual.
 */
export class Messages {
  /** The kernel is given addresses in this, so it must stay alive. */
  readonly #memory: ArrayBuffer;
  readonly #address: number;

  constructor(messages: readonly (readonly Buffer[])[]) {
    let extra = messages.length * HEADER_WORDS;
    let end = 8 * (extra + messages.length * EXTRA_WORDS);
    this.#memory = new ArrayBuffer(messages.flat().reduce((sum, { length }) => sum + length, end));
    const [words, bytes] = [new BigUint64Array(this.#memory, 0, end / 8), Buffer.from(this.#memory)];
    this.#address = Number(koffi.address(bytes));
    const put = (at: number, ...values: number[]): void => words.set(values.map(BigInt), at);
    for (const [index, datagrams] of messages.entries()) {
      const start = end;
      for (const datagram of datagrams) end += datagram.copy(bytes, end);
      const iovec = this.#address + 8 * extra;
      put(index * HEADER_WORDS, 0, 0, iovec, 1, iovec + 16, datagrams.length > 1 ? 24 : 0);
      put(
        extra,
        this.#address + start,
        end - start,
        18,
        SOL_UDP + UDP_SEGMENT * 2 ** 32,
        datagrams[0]!.length,
      );
      extra += EXTRA_WORDS;
    }
  }

  /** Sends `count` of them, from the one at `first` on. */
  send(fd: number, first: number, count: number): void {
    const sent = sendmmsg(fd, this.#address + 8 * HEADER_WORDS * first, count, 0);
    if (sent < count) throw new Error(`sendmmsg sent ${sent} of ${count} messages`);
  }
}
