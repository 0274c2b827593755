import type { Pipeline } from "@gopipes/core";
import { packet, peer, textOf } from "@gopipes/test-support/udp-peer";
import { until } from "@gopipes/test-support/until";
import { conformance } from "@gopipes/testing";
import { MAX_PACKET_SIZE, type Packetable, UDPPipe } from "@gopipes/udp";
import { beforeEach, describe, expect, test } from "vitest";
import { LOCAL, RECEIVERS, way } from "./loopback.js";

describe.each(RECEIVERS)("UDPPipe with %s", (receiver) => {
  let other: Awaited<ReturnType<typeof peer>>;
  beforeEach(async () => void (other = await peer()));

  describe("as a source", () => {
    const checks = conformance({
      async createSource(items: string[], options) {
        const udp = await UDPPipe.new({ ...LOCAL, queue: 8, receiver }, options);
        await other.send(udp.address, items);
        return udp;
      },
      item: (index) => `datagram ${index}`,
      view: textOf,
      holds: 8,
      endless: true,
      lossy: true,
      badArguments: {
        endpoint: () => UDPPipe.new("127.0.0.1:0" as never),
        listen: () => UDPPipe.new({ listen: "127.0.0.1" }),
        port: () => UDPPipe.new(65_536),
        receiver: () => UDPPipe.new(LOCAL, { receiver: "fast" as never }),
        sender: () => UDPPipe.new(LOCAL, { sender: "fast" as never }),
        reusePort: () => UDPPipe.new({ connect: other.address, reusePort: true }),
        queue: () => UDPPipe.new(LOCAL, { queue: 0 }),
        queueBytes: () => UDPPipe.new({ ...LOCAL, queueBytes: 0.5 }),
        recvBufferSize: () => UDPPipe.new(LOCAL, { recvBufferSize: -1 }),
      },
    });
    for (const { name, run } of checks) test(name, run);
  });

  describe("as a sender", () => {
    const checks = conformance({
      create(prev: Pipeline<Packetable>, options) {
        other.got.length = 0;
        return UDPPipe.newWithPipeline(prev, { connect: other.address, ...way(receiver) }, options);
      },
      item: (index): Packetable => packet(`datagram ${index}`),
      expected: (items) => items.map(textOf),
      async written(udp) {
        await until(() => expect(other.got).toHaveLength(udp.stats().processed));
        return other.got;
      },
      endless: true,
      badItem: { data: new Uint8Array(MAX_PACKET_SIZE + 1) },
      badArguments: { connect: (prev) => UDPPipe.newWithPipeline(prev, { connect: "127.0.0.1:0" }) },
    });
    for (const { name, run } of checks) test(name, run);
  });
});
