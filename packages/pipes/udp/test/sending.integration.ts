import { hasSecondLoopback } from "@gopipes/test-support/machine";
import { numbered, packet, peer, textOf } from "@gopipes/test-support/udp-peer";
import { until } from "@gopipes/test-support/until";
import { collect, feed, TrackedSource, VirtualClock } from "@gopipes/testing";
import { formatAddress, MAX_PACKET_SIZE, type OutgoingPacket, type Packetable, UDPPipe } from "@gopipes/udp";
import { describe, expect, test } from "vitest";
import { kept, LOCAL, nameService, opener, RECEIVERS, way } from "./loopback.js";

function dropLog() {
  const drops: string[] = [];
  const onDrop = (_: unknown, reason: string, error: unknown) =>
    void drops.push(`${reason}: ${(error as Error).message}`);
  return { drops, onDrop };
}

describe.each(RECEIVERS)("sending, with %s", (receiver) => {
  const open = opener(receiver);

  test("65,508 bytes are too large, and what follows arrives", async () => {
    const { drops, onDrop } = dropLog();
    const other = await peer();
    const udp = await open({ connect: other.address, onDrop });
    await feed(
      udp,
      [MAX_PACKET_SIZE + 1, 10, MAX_PACKET_SIZE, 0].map((size) => ({ data: new Uint8Array(size) })),
    );
    await until(() => expect(other.got.map(({ length }) => length)).toEqual([10, MAX_PACKET_SIZE, 0]));
    expect(drops).toEqual(["too-large: a datagram holds at most 65507 bytes, got 65508"]);
  });

  test("a bad packet is dropped with its cause, and the next is sent", async () => {
    nameService({});
    const { drops, onDrop } = dropLog();
    const [udp, other] = await Promise.all([open({ ...LOCAL, onDrop }), peer()]);
    const { port } = other.address;
    await feed(udp, [
      { data: 7 as never, address: other.address },
      packet("to nobody"),
      { ...packet("no port"), address: { host: "127.0.0.1", port: 0 } },
      { ...packet("no such host"), address: { host: "nowhere.test", port } },
      { ...packet("the other family"), address: { host: "::1", port } },
      { ...packet("good"), address: other.address },
    ]);
    await until(() => expect(other.got).toEqual(["good"]));
    expect(drops).toEqual([
      "error: A packet's data must be a string, a Uint8Array or a Buffer, got 7",
      "error: The address of a packet that a server sends must be HOST:PORT or { host, port }, got undefined",
      "error: A packet's address port must be an integer from 1 to 65535, got 0",
      `error: Cannot send to udp://nowhere.test:${port}: unknown host (ENOTFOUND)`,
      expect.stringContaining(`error: Cannot send to udp://[::1]:${port}: `),
    ]);
  });

  test.each(["127.0.0.1", "::1", "logs.test"])(
    "text goes as UTF-8 to an address as text, at %s",
    async (host) => {
      const ip = host === "::1" ? host : "127.0.0.1";
      nameService({ "logs.test": ip });
      const [udp, other] = await Promise.all([open({ listen: { host: ip, port: 0 } }), peer(ip)]);
      const address = formatAddress({ host, port: other.address.port });
      for (const data of ["Zoë 🎉", "", Buffer.from("bytes")]) await udp.inChan.send({ data, address });
      await until(() => expect(other.got).toEqual(["Zoë 🎉", "", "bytes"]));
    },
  );

  test("a bad packet with text is rejected, and reaches onDrop as bytes", async () => {
    const other = await peer();
    const address = formatAddress(other.address);
    const long = "é".repeat(40_000);
    const plain = packet("no address");
    const source = TrackedSource.from<OutgoingPacket & { id?: number }>([
      { data: long, address, id: 7 },
      { data: "a", address: "127.0.0.1" },
      { ...packet("b"), address: "127.0.0.1:0" },
      plain,
      null as never,
      { data: "good", address },
    ]);
    const log = dropLog();
    const dropped: Packetable[] = [];
    const onDrop = (item: Packetable, reason: string, error: unknown) => {
      dropped.push(item);
      log.onDrop(item, reason, error);
    };
    const udp = kept(await UDPPipe.newWithPipeline(source, { ...LOCAL, ...way(receiver), onDrop }));
    await source.done;
    await until(() => expect(other.got).toEqual(["good"]));

    expect(source.outcomes.flat()).toEqual([...Array(5).fill("reject"), "ack"]);
    expect(udp.stats().droppedBy).toEqual({ "too-large": 1, error: 4 });
    expect(log.drops.slice(0, 3)).toEqual([
      "too-large: a datagram holds at most 65507 bytes, got 80000",
      expect.stringMatching(/^error: A packet's address must be HOST:PORT, .*, got "127.0.0.1"$/),
      "error: A packet's address port must be an integer from 1 to 65535, got 0",
    ]);
    expect(dropped).toEqual([
      { ...packet(long), address: other.address, id: 7 },
      packet("a"),
      { ...packet("b"), address: { host: "127.0.0.1", port: 0 } },
      plain,
      null,
    ]);
    expect(dropped[3]).toBe(plain);
  });

  test("an onDrop that rejects fails the pipe, and the packet is to be delivered again", async () => {
    const source = TrackedSource.from([{ data: "no address" }]);
    const onDrop = (): unknown => Promise.reject(new Error("no room for dead letters"));
    const udp = kept(await UDPPipe.newWithPipeline(source, { ...LOCAL, ...way(receiver), onDrop }));
    await expect(udp.done).rejects.toThrow("no room for dead letters");
    expect(source.outcomes).toEqual([["nak"]]);
  });

  test("a client's peer goes away and comes back: the errors are counted, and sending recovers", async () => {
    const first = await peer();
    const udp = await open({ connect: first.address });
    await first.close();
    await feed(udp, numbered(5).map(packet));
    await until(() => expect(udp.stats()).toMatchObject({ processed: 5, socketErrors: 5 }));

    const second = await peer("127.0.0.1", first.address.port);
    await udp.inChan.send(packet("again"));
    await until(() => expect(second.got).toEqual(["again"]));
    await second.send(udp.address, ["welcome", "back"]);
    expect((await collect(udp, 2)).map(textOf)).toEqual(["welcome", "back"]);
    expect(udp.stats().dropped).toBe(0);
  });

  test.runIf(hasSecondLoopback()).each(["client", "server"])(
    "a %s looks a name up once for 10,000 sends, and again after a while",
    async (kind) => {
      const clock = new VirtualClock();
      const old = await peer();
      const moved = await peer("127.0.0.2", old.address.port);
      const hosts: Record<string, string> = { "logs.test": "127.0.0.1" };
      const lookup = nameService(hosts);
      const address = { host: "logs.test", port: old.address.port };
      const udp = await open(kind === "client" ? { connect: address } : LOCAL, { clock });
      const send = (texts: string[]) =>
        feed(
          udp,
          texts.map((text) => ({ ...packet(text), address })),
        );
      const renew = async () => {
        await clock.advance(30_000);
        await send(["renewing"]);
        await lookup.mock.results.at(-1)?.value.catch(() => {});
        await clock.advance(0);
      };

      for (let sent = 0; sent < 10_000; sent += 200) {
        await send(numbered(200, sent));
        await until(() => expect(old.got.length).toBe(sent + 200));
      }
      expect(old.got.splice(0)).toEqual(numbered(10_000));
      expect(lookup).toHaveBeenCalledTimes(1);

      delete hosts["logs.test"];
      await renew();
      await send(["the old address serves"]);
      hosts["logs.test"] = "127.0.0.2";
      await renew();
      await send(["moved"]);
      await until(() => expect(moved.got).toEqual(["moved"]));
      expect(old.got).toEqual(["renewing", "the old address serves", "renewing"]);
      expect(lookup).toHaveBeenCalledTimes(3);

      moved.socket.send("answer", udp.address.port, "127.0.0.1");
      expect(textOf(await udp.outChan.receive())).toBe("answer");
    },
  );

  test("a packet that waits for a lookup is not overtaken", async () => {
    nameService({ "logs.test": "127.0.0.1" });
    const [udp, other] = await Promise.all([open(LOCAL), peer()]);
    const named = { ...other.address, host: "logs.test" };
    await feed(udp, [
      { ...packet("0"), address: named },
      { ...packet("1"), address: other.address },
    ]);
    await until(() => expect(other.got).toEqual(numbered(2)));
  });

  test("the end of the input ends only the sending", async () => {
    const [udp, other] = await Promise.all([open(LOCAL), peer()]);
    udp.inChan.close();
    await other.send(udp.address, ["still here"]);
    expect(textOf(await udp.outChan.receive())).toBe("still here");
    expect(udp.stats().waitingOn).toBe("input");
  });
});
