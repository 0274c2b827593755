import { ConverterPipe } from "@gopipes/converter";
import { GeneratorPipe } from "@gopipes/generator";
import { ConsumePipe } from "@gopipes/null-consume";
import { RetryPipe } from "@gopipes/retry";
import { numbered, packet, peer, textOf } from "@gopipes/test-support/udp-peer";
import { until } from "@gopipes/test-support/until";
import { collect, feed, LossyLink } from "@gopipes/testing";
import { KeyablePacket, UDPPipe } from "@gopipes/udp";
import { describe, expect, test } from "vitest";
import { LOCAL, opener, RECEIVERS, way } from "./loopback.js";

describe.each(RECEIVERS)("closing, with %s", (receiver) => {
  const open = opener(receiver);

  test("closing twice with sends queued sends them all, and settles every promise", async () => {
    const other = await peer();
    const udp = await open({ connect: other.address });
    const sends = numbered(100).map((text) => udp.inChan.send(packet(text)));
    const [first, second] = await Promise.all([udp.close(), udp.close()]);
    await Promise.all(sends);
    expect(second).toEqual(first);
    expect(first).toMatchObject({ undelivered: 0, stages: [{ processed: 100 }] });
    await until(() => expect(other.got).toEqual(numbered(100)));
  });

  test("what the kernel has queued is read, though it is more than the queue takes", async () => {
    const [udp, other] = await Promise.all([open(LOCAL, { queue: 2 }), peer()]);
    await other.send(udp.address, numbered(300));
    expect(await udp.close()).toMatchObject({ unread: 300, stages: [{ dropped: 0 }] });
    expect((await collect(udp)).map(textOf)).toEqual(numbered(300));
  });

  test("a flood cannot hold it open", async () => {
    const [udp, other] = await Promise.all([open(LOCAL, { recvBufferSize: 65_536, onDrop() {} }), peer()]);
    // Each datagram that is read sets off another, so the kernel's queue is never empty.
    let left = 20_000;
    const sink = ConsumePipe.newWithPipeline(
      udp,
      () => void (left-- > 0 && other.send(udp.address, ["more"])),
    );
    await other.send(udp.address, numbered(100));
    expect(await sink.close({ timeout: Infinity })).toMatchObject({ undelivered: 0 });
    expect(udp.stats().received).toBeGreaterThanOrEqual(100);
    expect(udp.stats().received).toBeLessThan(500);
  });

  test("an echo server that closes under load answers all that it has taken in", async () => {
    const [udp, other] = await Promise.all([open(LOCAL, { recvBufferSize: 200_000 }), peer()]);
    let next = 100;
    other.socket.on("message", () => void (next < 20_000 && other.send(udp.address, [String(next++)])));
    const echo = ConsumePipe.newWithPipeline(udp, async (packet) => {
      if (textOf(packet) === "1000") void echo.close();
      await udp.inChan.send(packet);
    });
    await other.send(udp.address, numbered(100));
    expect(await echo.done).toMatchObject({ undelivered: 0, stages: [{ dropped: 0 }, { dropped: 0 }] });
    expect(udp.stats().sent).toBeGreaterThan(1_000);
    await until(() => expect(other.got).toEqual(numbered(udp.stats().sent)));
  });

  test("a Retry before it gets its acks while the chain closes, over a lossy link", async () => {
    const server = await peer();
    await using link = await LossyLink.new(server.address, { loss: 0.3, repeat: 0.1, reorder: 0.2 });
    const retry = RetryPipe.new<KeyablePacket>({ retryTime: 10 });
    const udp = await UDPPipe.newWithPipeline(retry, { connect: link.address, ...way(receiver) });
    const acks = ConverterPipe.newWithPipeline(udp, (ack) => new KeyablePacket(ack).key);
    retry.setAckIn(acks.outChan);
    await feed(
      retry,
      numbered(50).map((n) => new KeyablePacket(packet(n.padStart(8)))),
    );

    const closed = acks.close();
    server.socket.on("message", (data, from) => void server.send(from, [data]));
    const { undelivered, stages } = await closed;
    expect(undelivered).toBe(0);
    expect(stages[0]).toMatchObject({ processed: 50, dropped: 0 });
  });

  test("behind a prev that has already ended, it receives until it is closed", async () => {
    const other = await peer();
    const udp = await UDPPipe.newWithPipeline(GeneratorPipe.from([packet("ask")]), {
      receiver,
      connect: other.address,
    });
    await until(() => expect(other.got).toEqual(["ask"]));
    await other.send(udp.address, ["answer"]);
    await udp.close();
    expect((await collect(udp)).map(textOf)).toEqual(["answer"]);
  });

  test("abort() counts what was queued, and frees the port", async () => {
    const [udp, other] = await Promise.all([open(LOCAL), peer()]);
    await other.send(udp.address, numbered(50));
    await until(() => expect(udp.stats().held).toBe(50));

    expect(await udp.abort()).toMatchObject({ undelivered: 50, stages: [{ held: 0 }] });
    expect((await open({ listen: udp.address })).address).toEqual(udp.address);
  });
});

test("an abort while close() reads the last datagrams frees the port, and nothing fails afterwards", async () => {
  const udp = await UDPPipe.new(LOCAL);
  const closed = udp.close();
  await udp.abort();
  await closed;
  for (let turn = 0; turn < 3; turn++) await new Promise(setImmediate);
  expect((await peer("127.0.0.1", udp.address.port)).address).toEqual(udp.address);
});
