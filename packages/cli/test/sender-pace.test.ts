import { NullConsumePipe } from "@gopipes/null-consume";
import { settle, TrackedSource, VirtualClock } from "@gopipes/testing";
import { expect, test } from "vitest";
import { SenderPace } from "../src/ingest/sender-pace.js";

function packet(host: string, text = "line") {
  return { address: { host, port: 1 }, data: Buffer.from(text), size: text.length, receivedAt: 0 };
}

async function paced(packets: ReturnType<typeof packet>[], rate: number, share = 1000) {
  const clock = new VirtualClock();
  const source = TrackedSource.from(packets);
  const sink = NullConsumePipe.newWithPipeline(
    SenderPace.newWithPipeline(source, rate, share, { clock, onDrop() {} }),
  );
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

test("what is past a host's share is nakked, and takes nothing from another host", async () => {
  const { clock, source } = await paced([...Array(4).fill(packet("a")), packet("b")], 1, 2);
  expect(source.outcomes).toEqual([["ack"], [], [], ["nak"], ["ack"]]);
  await clock.advance(2_000);
  expect(source.outcomes.flat()).toEqual(["ack", "ack", "ack", "nak", "ack"]);
});
