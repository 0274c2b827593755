// What a datagram's first bytes say of it. A chunk opens with 1e 0f, an id of 8 bytes, its index, and the count.

export const HEADER_SIZE = 12;
const MOST_CHUNKS = 128;
/** No UDP datagram is larger. */
const LARGEST_CHUNK = 65_536;

export const ID = 2;
export const INDEX = 10;
const COUNT = 11;

/** What the first two bytes look like. Some text looks like zlib. */
export function gelfWrappingOf(data: Uint8Array): "chunk" | "gzip" | "zlib" | undefined {
  const first = data[0] ?? 0;
  if (first === 0x1e) return data[1] === 0x0f ? "chunk" : undefined;
  if (first === 0x1f) return data[1] === 0x8b ? "gzip" : undefined;
  // Deflate with any window, no preset dictionary, and the check of RFC 1950.
  if ((first & 0x8f) !== 0x08) return undefined;
  const flags = data[1] ?? 0;
  return (flags & 0x20) === 0 && ((first << 8) | flags) % 31 === 0 ? "zlib" : undefined;
}

/** If the bytes are a well-formed GELF chunk, how many chunks its message has. Otherwise 0. */
export function gelfChunkCount(data: Uint8Array): number {
  return data[0] === 0x1e && data[1] === 0x0f && faultOfChunk(data) === undefined ? data[COUNT]! : 0;
}

export function faultOfChunk(data: Uint8Array): string | undefined {
  if (data.length < HEADER_SIZE) return "a chunk's header is cut short";
  if (data.length > LARGEST_CHUNK) return "a chunk is larger than 64 KiB";
  const count = data[COUNT]!;
  if (count === 0 || count > MOST_CHUNKS) return `a chunk's count is not from 1 to ${MOST_CHUNKS}`;
  return data[INDEX]! < count ? undefined : "a chunk's index is not below its count";
}
