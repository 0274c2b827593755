import { createDecoder, type Datagram } from "@gopipes/codecs";
import type { Pipeline } from "@gopipes/core";
import { chunk, chunksOf, gelf, packetOf } from "@gopipes/test-support/gelf";
import { collect, conformance, feed, settle, TrackedSource, VirtualClock } from "@gopipes/testing";
import { describe, expect, test } from "vitest";
import { GelfPipe } from "../src/index.js";

const decoder = createDecoder();
const decode = (packet: Datagram) =>
  decoder(packet).map((event) => ("message" in event ? event.message : event.format));
const [first, second, third] = chunksOf(gelf("up"), 3).map((data) => packetOf(data)) as [
  Datagram,
  Datagram,
  Datagram,
];
const text = (message: string) => packetOf(Buffer.from(message));

function rig() {
  const clock = new VirtualClock();
  const drops: string[] = [];
  const onDrop = (_: Datagram, reason: string) => void drops.push(reason);
  return { clock, drops, options: { clock, onDrop } };
}

describe.each([
  ["datagrams", (index: number) => text(`m${index}`)],
  ["chunks", (index: number) => packetOf(chunk(index, 0, 1, gelf(`m${index}`)))],
])("with %s", (_, item) => {
  test.each(
    conformance({
      create: (prev: Pipeline<Datagram>, options) => GelfPipe.newWithPipeline(prev, decode, options),
      item,
      expected: (items) => items.map(({ data }) => /m\d+/.exec(Buffer.from(data).toString())![0]),
      badItem: { ...item(999), receivedAt: NaN },
      badArguments: { decode: (prev) => GelfPipe.newWithPipeline(prev, JSON.parse("5")) },
    }),
  )("$name", ({ run }) => run());
});

test("other datagrams pass a message that waits, and each chunk is counted once", async () => {
  const pipe = GelfPipe.new(decode, rig().options);
  const output = collect(pipe);
  await feed(pipe, [third, text("a:1|c\nb:1|c"), first, first]);
  await settle();
  expect(pipe.stats()).toMatchObject({ received: 4, processed: 1, held: 2, dropped: 1, waitingOn: "input" });
  await feed(pipe, [second, third]);
  await pipe.close();
  expect(await output).toEqual(["statsd", "statsd", "up"]);
  expect(pipe.stats()).toMatchObject({ received: 6, processed: 4, sent: 3, droppedBy: { duplicate: 2 } });
});

test("chunks expire after five seconds with no further datagram, and leave no timer", async () => {
  const { clock, drops, options } = rig();
  const source = TrackedSource.from([first, second], { end: false });
  void collect(GelfPipe.newWithPipeline(source, decode, options));
  await clock.advance(5000);
  expect([drops, source.outcomes]).toEqual([[], [[], []]]);
  await clock.advance(500);
  expect([drops, source.outcomes, clock.timers]).toEqual([["expired", "expired"], [["nak"], ["nak"]], []]);
});

test("the time in which the output holds the pipe up does not count", async () => {
  const { clock, drops, options } = rig();
  const pipe = GelfPipe.newWithPipeline(
    TrackedSource.from([first, text("a"), second, third]),
    decode,
    options,
  );
  await clock.advance(60_000);
  expect([await collect(pipe), drops]).toEqual([["a", "up"], []]);
});

test("while datagrams keep coming, their own times count, however late they are handled", async () => {
  const { clock, drops, options } = rig();
  const pipe = GelfPipe.new(decode, options);
  const output = collect(pipe);
  await feed(pipe, [first]);
  for (let count = 0; count < 40; count++) {
    await clock.advance(200);
    await feed(pipe, [text("a")]);
  }
  await feed(pipe, [second, third, packetOf(chunk(7, 0, 2)), packetOf(chunk(7, 1, 2), 6000)]);
  await pipe.close();
  expect([(await output).at(-1), drops]).toEqual(["up", ["expired", "expired"]]);
});

test("what waits at the end is dropped at once, and is not undelivered", async () => {
  const pipe = GelfPipe.new(decode, rig().options);
  await feed(pipe, [first, second]);
  expect(await pipe.close()).toMatchObject({
    undelivered: 0,
    stages: [{ received: 2, droppedBy: { expired: 2 }, incomplete: 2 }],
  });
});

test("an abort drops what waits, of which only a copy was held", async () => {
  const dropped: Datagram[] = [];
  const pipe = GelfPipe.new(decode, { onDrop: (packet) => void dropped.push(packet) });
  const slab = Buffer.concat([first.data, Buffer.alloc(100_000)]);
  await feed(pipe, [packetOf(slab.subarray(0, first.data.length))]);
  expect(await pipe.abort()).toMatchObject({ undelivered: 1, stages: [{ received: 1, processed: 0 }] });
  expect(dropped.map(({ data }) => data.buffer.byteLength)).toEqual([first.data.length]);
});

test("a flood overflows, and what is held stays bounded", async () => {
  const pipe = GelfPipe.new(decode, rig().options);
  await feed(
    pipe,
    Array.from({ length: 4100 }, (_, id) => packetOf(chunk(id, 0, 2))),
  );
  await settle();
  expect(pipe.stats()).toMatchObject({ held: 4096, droppedBy: { overflow: 4 } });
});

test.each(["ack", "nak", "reject"] as const)(
  "chunks and their repeats wait for the event's %s",
  async (outcome) => {
    const source = TrackedSource.from([first, first, second, third, second], { end: false });
    const { value } = await GelfPipe.newWithPipeline(source, decode, rig().options).deliveries().next();
    await settle();
    expect(source.outcomes).toEqual(Array(5).fill([]));
    value[outcome]();
    await settle();
    expect(source.outcomes).toEqual(Array(5).fill([outcome]));
  },
);

test("a message that got a nak is joined again when its chunks come again", async () => {
  const source = TrackedSource.from([first, second, third, text("a"), first, second, third]);
  const pipe = GelfPipe.newWithPipeline(source, decode, rig().options);
  const seen: unknown[] = [];
  for await (const { value, ack, nak } of pipe.deliveries()) {
    (seen.push(value) === 1 ? nak : ack)();
    await settle();
  }
  expect(seen).toEqual(["up", "a", "up"]);
});

test("when decode throws for a message, all its chunks are dropped", async () => {
  const source = TrackedSource.from([first, second, third]);
  await collect(GelfPipe.newWithPipeline(source, () => JSON.parse(""), rig().options));
  expect(source.outcomes).toEqual(Array(3).fill(["reject"]));
});

test("when the source fails, what waits gets a nak, and the failure goes on", async () => {
  const source = TrackedSource.from([first], { failure: new Error("gone") });
  const { drops, options } = rig();
  await expect(GelfPipe.newWithPipeline(source, decode, options).done).rejects.toThrow("gone");
  expect([drops, source.outcomes]).toEqual([["expired"], [["nak"]]]);
});
