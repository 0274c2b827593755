// A host is held to its rate twice: in datagrams, so that a flood is dropped before it costs a parse or a
// place in the backlog, and in events, since one datagram can hold thousands.
import { BufferPipe } from "@gopipes/buffer";
import { type IngestEvent, type Rejected, senderOf } from "@gopipes/codecs";
import type { Pipeline } from "@gopipes/core";
import { RateLimiterPipe } from "@gopipes/rate-limiter";
import type { Packet } from "@gopipes/udp";
import { stage } from "../stage.js";

type Decoded = IngestEvent | Rejected;

const BACKLOG_BYTES = 32 * 2 ** 20;

/** With a backlog behind it, the limiter goes on emptying the socket's queue while a slow output waits. */
export function limitDatagrams(packets: Pipeline<Packet>, rate: number, queue: number): Pipeline<Packet> {
  const limited = RateLimiterPipe.newWithPipeline(packets, rate, Math.ceil(rate), {
    ...stage("limit datagrams", { limited: (packet: Packet) => excess(packet.address.host) }),
    whenLimited: "drop",
    key: (packet) => packet.address.host,
    arrivedAt: (packet) => packet.receivedAt,
    cost: "item",
  });
  return BufferPipe.newWithPipeline(limited, queue, { ...stage("backlog"), maxBytes: BACKLOG_BYTES });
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

function excess(host: string): string {
  return `${host} sends more than --sender-rate`;
}
