// Every foreign call is in this file. The numbers here, and the layouts in `layout.ts`, are those
// of Linux on the architectures below, with glibc or musl.
import { realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { constants } from "node:os";
import { getSystemErrorName } from "node:util";
import { causeOf } from "@gopipes/core/author";
import { NAME } from "./layout.js";

const ARCHITECTURES = ["x64", "arm64"];
const AF_INET = 2;
const AF_INET6 = 10;
const SOCK_DGRAM = 2;
const SOCK_CLOEXEC = 0x8_0000;
const SOL_SOCKET = 1;
const IPPROTO_IP = 0;
const IPPROTO_IPV6 = 41;
/** The level and the number of SO_REUSEADDR, SO_REUSEPORT, IP_MULTICAST_ALL and IPV6_MULTICAST_ALL. */
const SOCKET_OPTIONS = {
  reuseAddr: [SOL_SOCKET, 2],
  reusePort: [SOL_SOCKET, 15],
  allGroups4: [IPPROTO_IP, 49],
  allGroups6: [IPPROTO_IPV6, 29],
} as const;
const MSG_DONTWAIT = 0x40;
const SIOCOUTQ = 0x5411;
/** Holds an IPv6 address as text, or an interface's name. */
const TEXT_SIZE = 64;
const { EAGAIN, EBADF, EINTR } = constants.errno;

/** What is used of koffi, which need not be installed where this is compiled. */
interface Koffi {
  load(path: null): { func(prototype: string): unknown };
  address(memory: Uint8Array): bigint;
  errno(): number;
}

type Call<Result = number> = (...args: (number | string | Uint8Array | Int32Array | null)[]) => Result;

export type Libc = ReturnType<typeof declare>;

let loaded: Libc | Error | undefined;

/** The calls, or why there are none here. */
export function loadLibc(): Libc | Error {
  if (process.platform !== "linux" || !ARCHITECTURES.includes(process.arch))
    return new Error(`it needs Linux on x64 or arm64, and this is ${process.platform} on ${process.arch}`);
  try {
    return (loaded ??= declare(requireKoffi()));
  } catch (error) {
    const cause = causeOf(String((error as Error).message).split("\n")[0]);
    return (loaded = new Error(`it needs the optional dependency koffi, which cannot be used: ${cause}`));
  }
}

export function systemError(syscall: string, errno: number): Error {
  const code = getSystemErrorName(-errno);
  return Object.assign(new Error(`${syscall} ${code}`), { code, syscall });
}

/** koffi finds its binary from its real path, which Node 20 gets wrong after an `fstatSync` of a pipe or socket. */
function requireKoffi(): Koffi {
  const require = createRequire(import.meta.url);
  return require(realpathSync.native(require.resolve("koffi"))) as Koffi;
}

// oxlint-disable-next-line typescript/explicit-function-return-type -- `Libc` is the type of the result
function declare(koffi: Koffi) {
  const library = koffi.load(null);
  const func = <Result = number>(prototype: string): Call<Result> => library.func(prototype) as Call<Result>;
  const recvmmsg = func("int recvmmsg(int, void *, unsigned int, int, void *)");
  const sendmmsg = func("int sendmmsg(int, void *, unsigned int, int)");
  const ioctl = func("int ioctl(int, unsigned long, void *)");
  const inetPton = func("int inet_pton(int, const char *, void *)");
  const socket = func("int socket(int, int, int)");
  const setsockopt = func("int setsockopt(int, int, int, const void *, unsigned int)");
  const inetNtop = func<string>("const char *inet_ntop(int, const void *, void *, unsigned int)");
  const indexToName = func<string | null>("const char *if_indextoname(unsigned int, void *)");
  const text = Buffer.from(new ArrayBuffer(TEXT_SIZE));
  const integer = new Int32Array(new ArrayBuffer(4));
  const fail = (syscall: string): never => {
    throw systemError(syscall, koffi.errno());
  };
  // A sandbox may refuse the call itself.
  if (recvmmsg(-1, null, 0, MSG_DONTWAIT, null) !== -1 || koffi.errno() !== EBADF) fail("recvmmsg");
  const maySend = sendmmsg(-1, null, 0, MSG_DONTWAIT) === -1 && koffi.errno() === EBADF;

  return {
    /** Why `send` cannot be used, if it cannot. */
    sendRefusal: maySend ? undefined : new Error("the system does not allow that call"),

    /** The caller keeps `memory` reachable for as long as it uses the address. */
    addressOf: (memory: Uint8Array): bigint => koffi.address(memory),

    /** Never blocks. Returns how many of `headers` it filled: 0 if nothing was queued. */
    receive(fd: number, headers: Uint8Array, most: number): number {
      for (;;) {
        const count = recvmmsg(fd, headers, most, MSG_DONTWAIT, null);
        if (count >= 0) return count;
        if (koffi.errno() === EAGAIN) return 0;
        if (koffi.errno() !== EINTR) fail("recvmmsg");
      }
    },

    /** Never blocks. Returns how many of `headers` it sent, or a negative `errno` if none. */
    send(fd: number, headers: Uint8Array, count: number): number {
      for (;;) {
        const sent = sendmmsg(fd, headers, count, MSG_DONTWAIT);
        if (sent >= 0) return sent;
        if (koffi.errno() !== EINTR) return -koffi.errno();
      }
    },

    /** How much of its send buffer a socket uses: 0 where the system does not tell. */
    unsentBytes: (fd: number): number => (ioctl(fd, SIOCOUTQ, integer) === 0 ? integer[0]! : 0),

    /** A `sockaddr` with no port, unless `ip` has a zone or is not of that family. */
    socketAddress(family: number, ip: string): Uint8Array | undefined {
      const domain = family === 6 ? AF_INET6 : AF_INET;
      if (inetPton(domain, ip, text) !== 1) return undefined;
      const name = new Uint8Array(NAME.size);
      name[0] = domain;
      const [at, size] = family === 6 ? [NAME.ipv6, 16] : [NAME.ipv4, 4];
      for (let i = 0; i < size; i++) name[at + i] = text[i]!;
      return name;
    },

    udpSocket(family: number): number {
      const fd = socket(family === 6 ? AF_INET6 : AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);
      return fd >= 0 ? fd : fail("socket");
    },

    setOption(fd: number, option: keyof typeof SOCKET_OPTIONS, on: boolean): void {
      if (setsockopt(fd, ...SOCKET_OPTIONS[option], Int32Array.of(Number(on)), 4) !== 0) fail("setsockopt");
    },

    /** It cannot fail, as the family is fixed and `text` has room for any address. */
    ipv6Text: (bytes: Uint8Array): string => inetNtop(AF_INET6, bytes, text, TEXT_SIZE),

    /** An interface that has gone is known by its number. */
    interfaceName: (index: number): string => indexToName(index, text) ?? String(index),
  };
}
