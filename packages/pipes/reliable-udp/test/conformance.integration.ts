import type { Dataer, Pipeline } from "@gopipes/core";
import { MAX_PAYLOAD_SIZE, ReliableReceiver, ReliableSender } from "@gopipes/reliable-udp";
import { packet, peer, textOf } from "@gopipes/test-support/udp-peer";
import { conformance } from "@gopipes/testing";
import { describe, onTestFinished, test } from "vitest";
import { datagram } from "./ends.js";

const listen = "127.0.0.1:0";
let other: Awaited<ReturnType<typeof peer>>;

describe("ReliableSender", () => {
  const got = new Map<bigint, string>();
  const sender = (prev: Pipeline<Dataer>, options: object) =>
    ReliableSender.newWithPipeline(prev, { connect: other.address, ...options });
  const checks = conformance({
    create(prev: Pipeline<Dataer>, options) {
      got.clear();
      // The kit lets virtual time race ahead of the socket.
      return sender(prev, { window: 4, expireTime: Infinity, ...options });
    },
    item: (index): Dataer => packet(`line ${index}`),
    expected: (items) => items.map(textOf),
    written: () => [...got.values()],
    holds: 4,
    badItem: { data: new Uint8Array(MAX_PAYLOAD_SIZE + 1) },
    badArguments: Object.fromEntries(
      Object.entries({
        connect: "nowhere",
        window: 0,
        windowBytes: 0.5,
        maxRetryTime: 0,
        expireTime: -1,
      }).map(([name, value]) => [name, (prev: Pipeline<Dataer>) => sender(prev, { [name]: value })]),
    ),
  });
  test.each(checks)("$name", async ({ run }) => {
    const { socket } = (other = await peer());
    socket.on("message", (data, from) => {
      got.set(data.readBigUInt64LE(), String(data.subarray(8)));
      socket.send(data.subarray(0, 8), from.port, from.address);
    });
    onTestFinished(() => got.clear());
    await run();
  });
});

describe("ReliableReceiver", () => {
  const checks = conformance({
    async createSource(items: string[], options) {
      const receiver = await ReliableReceiver.new({ listen, queue: 8, ...options });
      await other.send(
        receiver.address,
        items.map((text, serial) => datagram(serial, text)),
      );
      return receiver;
    },
    item: (index) => `line ${index}`,
    view: textOf,
    holds: 8,
    endless: true,
    lossy: true,
    badArguments: Object.fromEntries(
      Object.entries({ listen: undefined, queue: 0, queueBytes: 0.5, maxKeys: 0, recvBufferSize: -1 }).map(
        ([name, value]) => [name, () => ReliableReceiver.new({ listen, [name]: value })],
      ),
    ),
  });
  test.each(checks)("$name", async ({ run }) => {
    other = await peer();
    await run();
  });
});
