import { GeneratorPipe } from "@gopipes/generator";
import { ConsumePipe } from "@gopipes/null-consume";
import { MAX_PAYLOAD_SIZE, ReliableSender } from "@gopipes/reliable-udp";
import { numbered, packet, textOf } from "@gopipes/test-support/udp-peer";
import { until } from "@gopipes/test-support/until";
import { LossyLink } from "@gopipes/testing";
import { expect, test } from "vitest";
import { kept, listening } from "./ends.js";

test("through a link that loses 30% each way, repeats and reorders, each line comes exactly once", async () => {
  const lines = numbered(2_000);
  const receiver = await listening();
  const got: string[] = [];
  const sink = ConsumePipe.newWithPipeline(receiver, (packet) => void got.push(textOf(packet)));
  await using link = await LossyLink.new(receiver.address, { loss: 0.3, repeat: 0.1, reorder: 0.1 });
  const source = GeneratorPipe.from(lines.map(packet));
  const sender = kept(
    await ReliableSender.newWithPipeline(source, { connect: link.address, maxRetryTime: 40 }),
  );
  await sender.done;
  await sink.close();
  expect(got.sort()).toEqual(lines.sort());
  expect(sender.stats()).toMatchObject({ processed: 2_000, dropped: 0 });
  expect(receiver.stats().droppedBy.duplicate).toBeGreaterThan(0);
}, 30_000);

test("a sender that starts before its receiver loses nothing", async () => {
  const earlier = await listening();
  await earlier.close();
  const source = GeneratorPipe.from(numbered(100).map(packet));
  const sender = kept(
    await ReliableSender.newWithPipeline(source, { connect: earlier.address, maxRetryTime: 40 }),
  );
  await until(() => expect(sender.stats().resent).toBeGreaterThan(0));
  const sink = kept(ConsumePipe.newWithPipeline(await listening({ listen: earlier.address }), () => {}));
  await sender.done;
  expect([sender.stats().processed, sink.stats().processed]).toEqual([100, 100]);
});

test("the largest payload arrives whole", async () => {
  const receiver = await listening();
  const sender = kept(await ReliableSender.new({ connect: receiver.address }));
  const data = Buffer.alloc(MAX_PAYLOAD_SIZE, "abc");
  await sender.inChan.send({ data });
  expect((await receiver.outChan.receive()).data.equals(data)).toBe(true);
  expect((await sender.close()).undelivered).toBe(0);
});
