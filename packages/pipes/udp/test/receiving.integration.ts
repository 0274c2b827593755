import { ConsumePipe } from "@gopipes/null-consume";
import { numbered, peer, textOf } from "@gopipes/test-support/udp-peer";
import { until } from "@gopipes/test-support/until";
import { recordWarnings } from "@gopipes/test-support/warnings";
import { collect, VirtualClock } from "@gopipes/testing";
import { MAX_PACKET_SIZE } from "@gopipes/udp";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { LOCAL, onLinux, opener, RECEIVERS } from "./loopback.js";

describe.each(RECEIVERS)("receiving, with %s", (receiver) => {
  const open = opener(receiver);

  test.each(["127.0.0.1", "::1"])(
    "a packet from %s has its sender, and the time before it was queued",
    async (host) => {
      const clock = new VirtualClock({ wallTime: 1_000 });
      const [udp, other] = await Promise.all([open({ listen: { host, port: 0 }, clock }), peer(host)]);
      await other.send(udp.address, ["one", "three"]);
      await until(() => expect(udp.stats()).toMatchObject({ held: 2, waitingOn: "output" }));
      await clock.advance(500);
      expect(await collect(udp, 2)).toEqual([
        { address: other.address, data: Buffer.from("one"), size: 3, receivedAt: 1_000 },
        { address: other.address, data: Buffer.from("three"), size: 5, receivedAt: 1_000 },
      ]);
    },
  );

  test.runIf(onLinux).each([128, 150])(
    "a burst of %i is moved out of the kernel before most of it is passed on",
    async (count) => {
      const [udp, other] = await Promise.all([open(LOCAL), peer()]);
      const seen: { text: string; read: number }[] = [];
      ConsumePipe.newWithPipeline(udp, (got) => seen.push({ text: textOf(got), read: udp.stats().received }));
      await other.send(udp.address, numbered(count));
      await until(() => expect(seen.map(({ text }) => text)).toEqual(numbered(count)));
      expect(seen[40]?.read).toBe(count);
    },
  );

  test("datagrams of every size arrive whole, and stay so while more come", async () => {
    const [udp, other] = await Promise.all([open(LOCAL), peer()]);
    const sizes = [1, 0, MAX_PACKET_SIZE, 0, 511, 512, 513, 2_048, 9_000, ...Array<number>(80).fill(105)];
    const held: Buffer[] = [];
    const sent: Buffer[] = [];
    for (let round = 0; round < 5; round++) {
      const datagrams = sizes.map((size, i) => Buffer.alloc(size, `${round} ${i} `));
      await other.send(udp.address, datagrams);
      sent.push(...datagrams);
      held.push(...(await collect(udp, sizes.length)).map(({ data }) => data));
    }
    expect(sent.findIndex((data, i) => !held[i]?.equals(data))).toBe(-1);
  });

  test("on a dual-stack socket, each sender has its plain address and can be answered", async () => {
    const udp = await open(0);
    const others = [await peer(), await peer("::1"), await peer("127.0.0.1")];
    for (const text of numbered(3)) for (const other of others) await other.send(udp.address, [text]);
    const packets = await collect(udp, 9);
    expect(packets.map(({ address }) => address)).toEqual(
      [...others, ...others, ...others].map((o) => o.address),
    );
    for (const packet of packets) await udp.inChan.send(packet);
    await until(() => expect(others.map(({ got }) => got)).toEqual(Array(3).fill(numbered(3))));
  });

  test.runIf(onLinux)(
    "with a stalled reader, each of 10,000 datagrams is counted, and there is one warning",
    async () => {
      const seen = recordWarnings();
      const [udp, other] = await Promise.all([open(LOCAL, { queue: 100 }), peer()]);
      await other.send(udp.address, numbered(10_000));
      await until(() => {
        const { received, kernelDropped = NaN } = udp.stats();
        expect(received + kernelDropped).toBe(10_000);
      });
      const { received, held, droppedBy } = udp.stats();
      expect({ held, droppedBy }).toEqual({ held: 100, droppedBy: { overflow: received - 100 } });
      expect((await collect(udp, 100)).map(textOf)).toEqual(numbered(100));
      await udp.close();
      expect(seen).toEqual([expect.stringContaining("(overflow): its queue was full")]);
    },
  );

  test("the queue is bounded in bytes too, and an empty one takes a packet of any size", async () => {
    const dropped: string[] = [];
    const udp = await open(LOCAL, { queueBytes: 10, onDrop: (packet) => dropped.push(textOf(packet)) });
    const other = await peer();
    await other.send(udp.address, ["1234", "5678", "too many", "90"]);
    await until(() => expect(udp.stats().received).toBe(4));
    expect(udp.stats().queueFill).toBe(1);
    expect(textOf(await udp.outChan.receive())).toBe("1234");
    expect(udp.stats().queueFill).toBe(0.6);
    expect((await collect(udp, 2)).map(textOf)).toEqual(["5678", "90"]);
    await other.send(udp.address, ["more than ten bytes"]);
    expect(textOf(await udp.outChan.receive())).toBe("more than ten bytes");
    expect(dropped).toEqual(["too many"]);
  });

  test("a reader that keeps up loses nothing to a queue of 1", async () => {
    const [udp, other] = await Promise.all([open(LOCAL, { queue: 1 }), peer()]);
    const got: string[] = [];
    ConsumePipe.newWithPipeline(udp, (packet) => void got.push(textOf(packet)));
    await other.send(udp.address, numbered(200));
    await until(() => expect(got).toEqual(numbered(200)));
  });

  test.runIf(onLinux).each(["127.0.0.1", "::1"])(
    "kernelDropped is that of one socket on %s, also after it has ended, and is warned of",
    async (host) => {
      const seen = recordWarnings();
      const endpoint = { listen: { host, port: 0 }, recvBufferSize: 4_096 };
      const [flooded, idle, other] = await Promise.all([open(endpoint), open(endpoint), peer(host)]);
      await other.send(flooded.address, numbered(500));
      const { stages } = await flooded.close();
      const { received, kernelDropped } = flooded.stats();
      expect(received).toBeLessThan(100);
      expect(kernelDropped).toBe(500 - received);
      expect(stages).toMatchObject([{ kernelDropped }]);
      expect(idle.stats().kernelDropped).toBe(0);
      expect(seen).toEqual([expect.stringContaining(`The kernel dropped ${kernelDropped} datagrams`)]);
    },
  );

  test.runIf(onLinux)(
    "a pipe that runs on looks for the kernel's drops every 5 s, and warns once",
    async () => {
      const seen = recordWarnings();
      const clock = new VirtualClock();
      const [udp, other] = await Promise.all([open(LOCAL, { recvBufferSize: 4_096, clock }), peer()]);
      const warningsAfter = async (ms: number, count: number) => {
        await clock.advance(ms);
        const total = udp.stats().received + udp.stats().kernelDropped! + count;
        await other.send(udp.address, numbered(count));
        await until(() => expect(udp.stats().received + udp.stats().kernelDropped!).toBe(total));
        return seen.length;
      };
      expect([await warningsAfter(0, 100), await warningsAfter(4_999, 1)]).toEqual([0, 0]);
      expect([await warningsAfter(1, 1), await warningsAfter(5_000, 100)]).toEqual([1, 1]);
      expect(seen[0]).toContain("The kernel dropped");
    },
  );

  test("empty datagrams fit in a queue that has all the bytes it may", async () => {
    const [udp, other] = await Promise.all([open(LOCAL, { queueBytes: 4 }), peer()]);
    await other.send(udp.address, ["full", "", ""]);
    await until(() => expect(udp.stats().held).toBe(3));
    await other.send(udp.address, ["", ""]);
    await until(() => expect(udp.stats()).toMatchObject({ held: 5, dropped: 0 }));
  });

  test("a held packet keeps little more than its own bytes alive, and survives a collection", async () => {
    const [udp, other] = await Promise.all([open(LOCAL), peer()]);
    gc?.();
    await other.send(udp.address, ["first", "small", "x".repeat(600), "last"]);
    const packets = await collect(udp, 4);
    gc?.();
    expect(packets.map(textOf)).toEqual(["first", "small", "x".repeat(600), "last"]);
    for (const { data } of packets)
      expect(data.buffer.byteLength).toBeLessThanOrEqual(data.length > 512 ? data.length : 8_192);
  });

  test("a burst, and a lone datagram after it, arrive under fake timers", async () => {
    const [udp, other] = await Promise.all([open(LOCAL), peer()]);
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    await other.send(udp.address, numbered(300));
    expect((await collect(udp, 300)).map(textOf)).toEqual(numbered(300));
    await other.send(udp.address, ["lone"]);
    expect(textOf(await udp.outChan.receive())).toBe("lone");
  });

  test("a flood leaves timers their turn", async () => {
    const [udp, other] = await Promise.all([open(LOCAL), peer()]);
    let left = 50_000;
    const sink = ConsumePipe.newWithPipeline(
      udp,
      () => void (left-- > 0 && other.send(udp.address, ["more"])),
    );
    await other.send(udp.address, numbered(200));
    while (left > 49_000) await new Promise((ring) => setTimeout(ring, 1));
    expect(left).toBeGreaterThan(0);
    await sink.abort();
  });
});
