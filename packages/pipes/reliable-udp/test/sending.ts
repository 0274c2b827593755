import { ReliableSender, type ReliableSenderOptions } from "@gopipes/reliable-udp";
import { numbered, packet, peer, textOf } from "@gopipes/test-support/udp-peer";
import { until } from "@gopipes/test-support/until";
import { settle, TrackedSource, VirtualClock } from "@gopipes/testing";
import { expect } from "vitest";
import { datagram, kept } from "./ends.js";

/** A sender of `count` lines on virtual time, and a receiver that acks only when it is told to. */
export async function sending(
  count: number,
  options: Partial<ReliableSenderOptions<unknown>> = {},
  clock = new VirtualClock(),
) {
  const other = await peer();
  const got: Buffer[] = [];
  other.socket.on("message", (data) => got.push(data));
  const drops: string[] = [];
  const source = TrackedSource.from(numbered(count).map(packet));
  const sender = kept(
    await ReliableSender.newWithPipeline(source, {
      connect: other.address,
      clock,
      onDrop: (item, reason, error) => drops.push(`${textOf(item)} ${reason}: ${String(error)}`),
      ...options,
    }),
  );
  await until(() => expect(got.length).toBeGreaterThan(0));
  const first = got[0]!.readBigUInt64LE();
  const ackOf = (line: number) => datagram(first + BigInt(line));
  const caughtUp = async () => {
    await settle();
    await until(() => expect(got).toHaveLength(sender.stats().received + sender.stats().resent));
  };
  await caughtUp();
  let seen = 0;
  return {
    clock,
    other,
    source,
    sender,
    drops,
    first,
    ackOf,
    /** The lines that have come since the last call, with their repeats. */
    arrivals: () => got.slice(seen, (seen = got.length)).map((data) => Number(String(data.subarray(8)))),
    lastLine: () => Number(String(got.at(-1)!.subarray(8))),
    sends: (line: number) => got.filter((data) => String(data.subarray(8)) === String(line)).length,
    ack: async (...lines: number[]) => {
      const expected = sender.stats().processed + lines.length;
      await other.send(other.senders[0]!, lines.map(ackOf));
      await until(() => expect(sender.stats().processed).toBe(expected));
      await caughtUp();
    },
    wait: async (ms: number) => {
      await clock.advance(ms);
      await caughtUp();
    },
  };
}
