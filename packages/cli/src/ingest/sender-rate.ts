// On plain UDP, a host is held to its rate twice: in datagrams, so that a flood is dropped before it costs a parse or a
// place in the backlog, and in events, since one datagram can hold thousands.
import { isUtf8 } from "node:buffer";
import { BufferPipe } from "@gopipes/buffer";
import type { Clock } from "@gopipes/channel";
import { gelfChunkCount, gelfWrappingOf, type Rejected, senderOf } from "@gopipes/codecs";
import type { Pipeline } from "@gopipes/core";
import { RateLimiterPipe } from "@gopipes/rate-limiter";
import { DEFAULT_QUEUE_BYTES, type Packet } from "@gopipes/udp";
import { stage } from "../stage.js";
import type { Event } from "./decode.js";

type Decoded = Event | Rejected;

/** One reliable sender's host may fill this much of the receiver's queue, which leaves room for the others. */
const SHARE = 1 / 4;
/** Hosts whose debt is remembered, besides those whose datagrams wait. */
const QUIET_HOSTS = 100_000;
const NEWLINE = 0x0a;
/** As if in the longest message. At its true share, a host above its rate would lose a chunk of every message. */
const COST_OF_A_CHUNK = 1 / 128;

/** With a backlog behind it, the limiter goes on emptying the socket's queue while a slow output waits. */
export function limitDatagrams(packets: Pipeline<Packet>, rate: number, queue: number): Pipeline<Packet> {
  const limited = RateLimiterPipe.newWithPipeline(packets, rate, Math.ceil(rate), {
    ...stage("limit datagrams", { limited: (packet: Packet) => excess(packet.address.host) }),
    whenLimited: "drop",
    key: (packet) => packet.address.host,
    arrivedAt: (packet) => packet.receivedAt,
    cost: (packet) => (gelfChunkCount(packet.data) > 1 ? COST_OF_A_CHUNK : 1),
  });
  return BufferPipe.newWithPipeline(limited, queue, { ...stage("backlog"), maxBytes: DEFAULT_QUEUE_BYTES });
}

export function limitEvents(events: Pipeline<Decoded>, rate: number): RateLimiterPipe<Decoded> {
  return RateLimiterPipe.newWithPipeline(events, rate, Math.ceil(rate), {
    ...stage("limit events", { limited: (event: Decoded) => excess(senderOf(event)) }),
    whenLimited: "drop",
    key: senderOf,
    arrivedAt: (event) => Date.parse(event.receivedAt),
    cost: "item",
  });
}

/** For senders that await acks. A `limited` drop would ack the excess, so here it waits, and hosts take turns. */
export function paceSenders(
  packets: Pipeline<Packet>,
  rate: number,
  queue: number,
  clock?: Clock,
): Pipeline<Packet> {
  const overflow = ({ address }: Packet): string =>
    `${address.host} sends far more than --sender-rate; the excess is not acked, so it will be sent again`;
  return RateLimiterPipe.newWithPipeline(packets, rate, Math.ceil(rate), {
    ...stage("pace senders", { overflow }),
    clock,
    key: (packet) => packet.address.host,
    cost: (packet) => eventsIn(packet.data),
    overdraw: true,
    flushOnClose: true,
    maxPerKey: Math.ceil(queue * SHARE),
    maxBytesPerKey: DEFAULT_QUEUE_BYTES * SHARE,
    overflow: "drop-newest",
    // The receiver bounds how much waits in all.
    maxHeld: Infinity,
    maxKeys: queue + QUIET_HOSTS,
  });
}

function eventsIn(data: Uint8Array): number {
  const chunks = gelfChunkCount(data);
  if (chunks > 0) return 1 / chunks;
  return gelfWrappingOf(data) && !isUtf8(data) ? 1 : linesIn(data);
}

function linesIn(data: Uint8Array): number {
  let count = 1;
  for (let at = data.indexOf(NEWLINE); at >= 0 && at < data.length - 1; at = data.indexOf(NEWLINE, at + 1))
    count++;
  return count;
}

function excess(host: string): string {
  return `${host} sends more than --sender-rate`;
}
