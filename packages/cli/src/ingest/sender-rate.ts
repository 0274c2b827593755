// A host is held to its rate twice: in datagrams, so that a flood is dropped before it costs a parse or a
// place in the backlog, and in events, since one datagram can hold thousands.
import { type Clock, systemClock } from "@gopipes/channel";
import type { IngestEvent, Rejected } from "@gopipes/codecs";
import type { Pipeline } from "@gopipes/core";
import { RateLimiterPipe } from "@gopipes/rate-limiter";
import type { Packet } from "@gopipes/udp";
import { stage } from "../stage.js";
import { Backlog } from "./backlog.js";
import { hostOf } from "./host.js";

type Decoded = IngestEvent | Rejected;

/** With a backlog behind it, the limiter goes on emptying the socket's queue while a slow output waits. */
export function limitDatagrams(packets: Pipeline<Packet>, rate: number, queue: number): Pipeline<Packet> {
  const clock = new ArrivalClock();
  const limited = RateLimiterPipe.newWithPipeline(packets, rate, Math.ceil(rate), {
    ...stage("limit datagrams", { limited: (packet: Packet) => excess(packet.address.host) }),
    whenLimited: "drop",
    clock,
    key: (packet) => clock.arrive(packet.receivedAt, packet.address.host),
    cost: "item",
  });
  return Backlog.newWithPipeline(limited, queue, stage("backlog"));
}

export function limitEvents(events: Pipeline<Decoded>, rate: number): RateLimiterPipe<Decoded> {
  const clock = new ArrivalClock();
  return RateLimiterPipe.newWithPipeline(events, rate, Math.ceil(rate), {
    ...stage("limit events", { limited: (event: Decoded) => excess(hostOf(event)) }),
    whenLimited: "drop",
    clock,
    key: (event) => clock.arrive(Date.parse(event.receivedAt), hostOf(event)),
    cost: "item",
  });
}

function excess(host: string): string {
  return `${host} sends more than --sender-rate`;
}

/** Tells when the latest item arrived. By the present time, a steady sender's backlog would look like a burst. */
class ArrivalClock implements Clock {
  #now = 0;
  #latest: number | undefined;

  /** Moves on to an item's time, and passes its key through. A wall clock that is set back stops no refill. */
  arrive(wallTime: number, key: string): string {
    this.#now += Math.max(wallTime - (this.#latest ?? wallTime), 0);
    this.#latest = wallTime;
    return key;
  }

  now(): number {
    return this.#now;
  }

  readonly wallTime = (): number => systemClock.wallTime();
  readonly setTimer: Clock["setTimer"] = (...args) => systemClock.setTimer(...args);
}
