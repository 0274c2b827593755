// The chunks that wait for the rest of their message. It has no clock: each call is told the time.
import { Buffer } from "node:buffer";
import { inspect } from "node:util";
import { crc32 } from "node:zlib";
import type { Datagram } from "../decoder.js";
import { gelfChunkCount, HEADER_SIZE, ID, INDEX } from "./header.js";
import { RecentMessages } from "./recent.js";

/** Milliseconds, as GELF's specification has it. */
const PATIENCE = 5000;
const MOST_MESSAGES = 16_384;
/** A host's share of it holds the largest message that chunks can make. */
const MOST_BYTES = 36 * 2 ** 20;
const HOST_SHARE = 1 / 4;
/** About what the objects of a chunk take, so that empty chunks are bounded too. */
const OVERHEAD = 512;

const CAUSES: Readonly<Record<ChunkLoss["reason"], string>> = {
  expired: `the other chunks of its message did not come within ${PATIENCE / 1000} seconds`,
  overflow: "too many chunks were waiting for the rest of their messages",
  conflict: "its message's id was used again, with other bytes",
  incomplete: "the input ended before the other chunks of its message came",
};

/** A message that was given up. */
export interface ChunkLoss {
  readonly reason: "expired" | "overflow" | "conflict" | "incomplete";
  /** The reason in words, said of a chunk. */
  readonly cause: string;
  /** Those that had come, each with its header. */
  readonly chunks: readonly Datagram[];
}

/** What became of a chunk. */
export interface ChunkArrival {
  /** The same object for all the chunks of one message. */
  readonly message: { readonly key: string };
  /** The copy that was kept. A repeat has none. */
  readonly kept?: Datagram;
  /** With the last chunk: the message for a decoder, and the copies that it was made of. */
  readonly whole?: { readonly datagram: Datagram; readonly chunks: readonly Datagram[] };
}

interface Message {
  readonly key: string;
  readonly host: string;
  readonly since: number;
  /** By index. The checksums outlast the chunks, and tell a late repeat from an id that is used again. */
  readonly checksums: Array<number | undefined>;
  /** In the order of their arrival. */
  chunks: Datagram[];
}

/** Waiting messages, oldest first: those of one host, or all. */
class Room {
  readonly messages = new Map<string, Message>();
  bytes = 0;

  isOver(share: number): boolean {
    return this.messages.size > MOST_MESSAGES * share || this.bytes > MOST_BYTES * share;
  }
}

/**
 * Joins GELF's chunks, within bounds of time and memory. A decoder has one of its own, and takes yours if you want to
 * hear of each loss. With no `onLoss`, the first loss of each kind gives a process warning.
 *
 * @example
 * const chunks = new GelfChunks(({ cause }) => console.error(cause));
 * const decode = createDecoder({ format: "gelf", chunks });
 * setInterval(() => chunks.expire(Date.now()), 1000).unref();
 */
export class GelfChunks {
  readonly #onLoss: (loss: ChunkLoss) => void;
  readonly #all = new Room();
  readonly #hosts = new Map<string, Room>();
  readonly #joined = new RecentMessages<Message>(PATIENCE);

  constructor(onLoss: (loss: ChunkLoss) => void = warnOnce()) {
    if (typeof onLoss !== "function")
      throw new TypeError(`GelfChunks onLoss must be a function, got ${inspect(onLoss)}`);
    this.#onLoss = onLoss;
  }

  /** How many messages wait for chunks. */
  get waiting(): number {
    return this.#all.messages.size;
  }

  /** Takes a well-formed chunk at the time `now`, in milliseconds. Only other messages are given up meanwhile. */
  add(chunk: Datagram, now: number): ChunkArrival {
    const { data, address, receivedAt } = chunk;
    const count = gelfChunkCount(data);
    if (count === 0)
      throw new RangeError(`GelfChunks takes only chunks, got ${inspect(data.subarray(0, 12))}`);
    this.expire(now);

    // With the count in the key, a chunk that disagrees about it cannot spoil a message.
    const key = `${address.host} ${address.port} ${count} ${String.fromCharCode(...data.subarray(ID, INDEX))}`;
    const index = data[INDEX]!;
    const checksum = crc32(data);
    let message = this.#all.messages.get(key);
    const known = message ?? this.#joined.get(key, now);
    if (known?.checksums[index] === checksum) return { message: known };
    if (message?.checksums[index] !== undefined) {
      this.#giveUp(message, "conflict");
      message = undefined;
    }
    message ??= { key, host: address.host, since: now, checksums: [], chunks: [] };

    // A copy with a buffer of its own, as `data` may be a part of a large one.
    const kept = { data: new Uint8Array(data), address, receivedAt };
    message.checksums[index] = checksum;
    if (message.chunks.length + 1 < count) {
      this.#keep(message, kept);
      return { message, kept };
    }
    const chunks = [...this.#release(message), kept];
    this.#joined.set(key, message, now);
    return {
      message,
      kept,
      whole: { datagram: { data: join(chunks), address, receivedAt, joined: true }, chunks },
    };
  }

  /** Gives up the messages that have waited too long, or whose time is that far ahead of `now`. */
  expire(now: number): void {
    for (const message of this.#all.messages.values()) {
      if (Math.abs(now - message.since) <= PATIENCE) return;
      this.#giveUp(message, "expired");
    }
  }

  /** Gives up all that waits, as no more chunks will come. */
  end(): void {
    for (const message of this.#all.messages.values()) this.#giveUp(message, "incomplete");
  }

  /** For a joined message that is to be sent again: its chunks will not be taken for repeats. */
  forget(message: ChunkArrival["message"]): void {
    this.#joined.delete(message.key);
  }

  #keep(message: Message, chunk: Datagram): void {
    const own = this.#hosts.get(message.host) ?? new Room();
    this.#hosts.set(message.host, own);
    message.chunks.push(chunk);
    for (const room of [own, this.#all]) {
      room.messages.set(message.key, message);
      room.bytes += weightOf(chunk);
    }
    this.#trim(own, HOST_SHARE, message);
    this.#trim(this.#all, 1, message);
  }

  #trim(room: Room, share: number, spared: Message): void {
    if (!room.isOver(share)) return;
    for (const oldest of room.messages.values()) {
      if (oldest !== spared) this.#giveUp(oldest, "overflow");
      if (!room.isOver(share)) return;
    }
  }

  #giveUp(message: Message, reason: ChunkLoss["reason"]): void {
    this.#onLoss({ reason, cause: CAUSES[reason], chunks: this.#release(message) });
  }

  /** Takes a message out of its rooms, and its chunks out of it. */
  #release(message: Message): Datagram[] {
    const { key, host, chunks } = message;
    const own = this.#hosts.get(host);
    if (!own) return chunks;
    const bytes = chunks.reduce((sum, chunk) => sum + weightOf(chunk), 0);
    for (const room of [own, this.#all]) {
      room.messages.delete(key);
      room.bytes -= bytes;
    }
    if (own.messages.size === 0) this.#hosts.delete(host);
    message.chunks = [];
    return chunks;
  }
}

function weightOf({ data }: Datagram): number {
  return data.length + OVERHEAD;
}

function join(chunks: readonly Datagram[]): Buffer {
  const parts: Uint8Array[] = [];
  for (const { data } of chunks) parts[data[INDEX]!] = data.subarray(HEADER_SIZE);
  return Buffer.concat(parts);
}

function warnOnce(): (loss: ChunkLoss) => void {
  const warned = new Set<string>();
  return ({ reason, cause }) => {
    if (warned.has(reason)) return;
    warned.add(reason);
    const advice = "To hear of each such loss, give the decoder `chunks`, or use a GelfPipe.";
    process.emitWarning(`A GELF chunk was dropped (${reason}): ${cause}. ${advice}`, {
      type: "GopipesWarning",
      code: "GOPIPES_DROP",
    });
  };
}
