import { ConsumePipe } from "@gopipes/null-consume";
import type { ReliableReceiverOptions } from "@gopipes/reliable-udp";
import { peer, textOf } from "@gopipes/test-support/udp-peer";
import { until } from "@gopipes/test-support/until";
import { expect, test } from "vitest";
import { datagram, listening } from "./ends.js";

/** A receiver, and a plain socket that sends to it and keeps the serial numbers that come back. */
async function receiving(options: Partial<ReliableReceiverOptions> = {}) {
  const receiver = await listening({ onDrop() {}, ...options });
  const other = await peer();
  const acks: number[] = [];
  other.socket.on("message", (data) => acks.push(data.length === 8 ? Number(data.readBigUInt64LE()) : NaN));
  let deliveries: ReturnType<typeof receiver.deliveries> | undefined;
  return {
    receiver,
    other,
    /** Resolves when the receiver has counted them. */
    send: async (...serials: number[]) => {
      const expected = receiver.stats().received + serials.length;
      await other.send(
        receiver.address,
        serials.map((serial) => datagram(serial, `line ${serial}`)),
      );
      await until(() => expect(receiver.stats().received).toBe(expected));
    },
    next: async () => (await (deliveries ??= receiver.deliveries()).next()).value!,
    acked: (...serials: number[]) => until(() => expect(acks).toEqual(serials)),
  };
}

test("a packet has the payload, the sender's address and the time", async () => {
  const { other, send, next } = await receiving();
  await send(7);
  const { value } = await next();
  expect(value).toEqual({
    address: other.address,
    data: Buffer.from("line 7"),
    size: 6,
    receivedAt: expect.closeTo(Date.now(), -5),
  });
});

test("an ack or a reject is answered, in the order of the outcomes, and a nak is not", async () => {
  const { send, next, acked } = await receiving();
  await send(1, 2, 3);
  const [one, two, three] = [await next(), await next(), await next()];
  one.nak();
  three.reject(new Error("no good"));
  two.ack();
  await acked(3, 2);
});

test("a repeat is acked again and not delivered, even while nobody reads", async () => {
  const { receiver, send, next, acked } = await receiving();
  await send(1, 2);
  (await next()).ack();
  await send(1);
  await acked(1, 1);
  expect(receiver.stats()).toMatchObject({ sent: 1, held: 1, droppedBy: { duplicate: 1 } });
});

test("a repeat of an unsettled packet shares its outcome, and after a nak the next is delivered", async () => {
  const { send, next, acked } = await receiving();
  await send(1, 1, 2, 2);
  (await next()).nak();
  (await next()).ack();
  await acked(2, 2);
  await send(1);
  const again = await next();
  expect(textOf(again.value)).toBe("line 1");
  again.ack();
  await acked(2, 2, 1);
});

test("one serial number from two senders is two packets", async () => {
  const { receiver, send, next } = await receiving();
  await send(1);
  await (await peer()).send(receiver.address, [datagram(1, "another")]);
  expect([textOf((await next()).value), textOf((await next()).value)]).toEqual(["line 1", "another"]);
});

test("a datagram too short for a serial number is counted and not answered; an empty payload is a packet", async () => {
  const drops: string[] = [];
  const { receiver, other, next, acked } = await receiving({
    onDrop: (packet, reason, error) => drops.push(`${textOf(packet)} ${reason} ${String(error)}`),
  });
  await other.send(receiver.address, ["1234567", datagram(5)]);
  const empty = await next();
  empty.ack();
  await acked(5);
  expect(empty.value.size).toBe(0);
  expect(drops).toEqual([expect.stringMatching(/^1234567 error .*8-byte serial number, got 7 bytes/)]);
  expect(receiver.stats().droppedBy).toEqual({ error: 1 });
});

test("a datagram that starts as text is counted as plain, and is still a serial number and a payload", async () => {
  const { receiver, other, send, next } = await receiving();
  await other.send(receiver.address, ["requests:1|c"]);
  expect(textOf((await next()).value)).toBe(":1|c");
  await send(0x41_41_41_41);
  expect(receiver.stats().plain).toBe(1);
});

test.each([{ queue: 2 }, { queueBytes: 28 }])(
  "%o bounds what is unsettled, repeats included",
  async (bound) => {
    const { receiver, send, next, acked } = await receiving(bound);
    await send(1, 1, 1, 2);
    expect(receiver.stats().droppedBy).toEqual({ duplicate: 1, overflow: 2 });
    (await next()).ack();
    await acked(1, 1);
    await send(2);
    expect(textOf((await next()).value)).toBe("line 2");
  },
);

test("past maxKeys, a repeat of the oldest is delivered again", async () => {
  const { receiver, send } = await receiving({ maxKeys: 2 });
  await send(1, 2, 3, 3, 1);
  expect(receiver.stats()).toMatchObject({ held: 4, droppedBy: { duplicate: 1 }, keys: 2, evicted: 2 });
});

test("while the chain drains, it takes nothing new and goes on acking", async () => {
  const { receiver, other, send, acked } = await receiving();
  const finish: (() => void)[] = [];
  const sink = ConsumePipe.newWithPipeline(receiver, () => new Promise<void>((done) => finish.push(done)));
  await send(1, 2);
  const closed = sink.close({ timeout: Infinity });
  finish[0]!();
  await acked(1);
  await other.send(receiver.address, [datagram(3), datagram(1)]);
  await acked(1, 1);
  finish[1]!();
  expect((await closed).undelivered).toBe(0);
  await acked(1, 1, 2);
  expect(finish).toHaveLength(2);
});

test("an abort does not wait for what a reader holds, and acks only what was acked", async () => {
  const { receiver, send, next, acked } = await receiving();
  await send(1, 2, 3);
  await next();
  (await next()).ack();
  expect((await receiver.abort()).undelivered).toBe(1);
  await acked(2);
});

test("a port that is taken is refused by name", async () => {
  const { address } = await listening();
  await expect(listening({ listen: address })).rejects.toThrow(`127.0.0.1:${address.port}`);
});
