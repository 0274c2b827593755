import { NullConsumePipe } from "@gopipes/null-consume";
import { settle, TrackedSource, VirtualClock } from "@gopipes/testing";
import { expect, test } from "vitest";
import { paceSenders } from "../src/ingest/sender-rate.js";

function packet(host: string, text = "line") {
  return { address: { host, port: 1 }, data: Buffer.from(text), size: text.length, receivedAt: 0 };
}

async function paced(packets: ReturnType<typeof packet>[], rate: number, share = 1000) {
  const clock = new VirtualClock();
  const source = TrackedSource.from(packets);
  const sink = NullConsumePipe.newWithPipeline(paceSenders(source, rate, 4 * share, clock));
  await settle();
  return { clock, source, sink, passed: () => sink.stats().processed };
}

test("a host gets a second's worth at once, and then its rate", async () => {
  const { clock, sink, passed } = await paced(Array(100).fill(packet("a")), 10);
  expect(passed()).toBe(10);
  await clock.advance(3_000);
  expect(passed()).toBe(40);
  await sink.abort();
});

test("each line of a datagram counts", async () => {
  const { clock, sink, passed } = await paced(Array(100).fill(packet("a", "1\n2\n3\n4\n5\n")), 10);
  await clock.advance(3_000);
  expect(passed()).toBe(8);
  await sink.abort();
});

test("what is past a host's share gets a nak, and takes nothing from another host", async () => {
  const { clock, source } = await paced([...Array(4).fill(packet("a")), packet("b")], 1, 2);
  expect(source.outcomes).toEqual([["ack"], [], [], ["nak"], ["ack"]]);
  await clock.advance(2_000);
  expect(source.outcomes.flat()).toEqual(["ack", "ack", "ack", "nak", "ack"]);
});

test("a datagram with more than a second's worth passes, and its host then waits for all of it", async () => {
  const { clock, sink, passed } = await paced(Array(3).fill(packet("a", "x\n".repeat(50))), 10);
  await clock.advance(4_000);
  expect(passed()).toBe(1);
  await clock.advance(6_000);
  expect(sink.report().stages[1]).toMatchObject({ name: "pace senders", sent: 3, dropped: 0 });
});

test("a host's share is also 8 MiB", async () => {
  const { source, sink } = await paced(Array(10).fill({ ...packet("a"), size: 2 ** 20 }), 1);
  expect(source.outcomes.flat()).toEqual(["ack", "nak"]);
  await sink.abort();
});

test("a stop does not wait for the rate", async () => {
  const { sink, passed } = await paced(Array(100).fill(packet("a")), 0.001);
  expect(passed()).toBe(1);
  await sink.close();
  expect(passed()).toBe(100);
});
