// The kernel's structures, as byte offsets, on the systems that `libc.ts` accepts.

/** A `struct mmsghdr`. */
export const HEADER = { name: 0, nameLength: 8, vector: 16, vectorLength: 24, received: 56, size: 64 };
/** A `struct iovec`. */
export const VECTOR = { base: 0, length: 8, size: 16 };
/** A `struct sockaddr_in` or `sockaddr_in6`. */
export const NAME = { port: 2, ipv4: 4, ipv6: 8, mappedIpv4: 20, zone: 24, size: 28 };
export const IPV4_NAME_SIZE = 16;
