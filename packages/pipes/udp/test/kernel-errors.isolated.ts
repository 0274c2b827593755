// Each error here is the kernel's own.
import { createSocket, type Socket } from "node:dgram";
import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { sendAndConfirm } from "@gopipes/core";
import { ConsumePipe } from "@gopipes/null-consume";
import { numbered, peer } from "@gopipes/test-support/udp-peer";
import { until } from "@gopipes/test-support/until";
import { TrackedSource } from "@gopipes/testing";
import { MAX_PACKET_SIZE, type OutgoingPacket, type SenderKind, UDPPipe } from "@gopipes/udp";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { handleOf } from "../src/handle.js";
import { KernelDrops } from "../src/kernel-drops.js";
import { type Libc, loadLibc } from "../src/libc.js";
import { sharePort } from "../src/reuse-port.js";
import { canBatch, kept, LOCAL, open } from "./loopback.js";

// The sender tells a burst by this clock, which it captures as it loads. Stopped, it makes all packets one burst.
vi.hoisted(() => void vi.useFakeTimers({ toFake: ["performance"] }));
vi.useRealTimers();

const IPPROTO_IPV6 = 41;
const IPV6_DONTFRAG = 62;

/** A client that may not fragment, so that the largest datagram does not fit the link. */
async function unfragmented(connect: { host: string; port: number }, sender: SenderKind) {
  const sockets: Socket[] = [];
  const note = (message: unknown) => void sockets.push((message as { socket: Socket }).socket);
  subscribe("udp.socket", note);
  const udp = await open({ connect, sender, onDrop() {} }).finally(() => unsubscribe("udp.socket", note));
  const libc = createRequire(import.meta.url)("koffi").load(null);
  const setsockopt = libc.func("int setsockopt(int, int, int, const void *, unsigned int)");
  expect(setsockopt(handleOf(sockets[0]!)!.fd, IPPROTO_IPV6, IPV6_DONTFRAG, Int32Array.of(1), 4)).toBe(0);
  return udp;
}

describe.runIf(canBatch)("a pipe", () => {
  test.each(["dgram", "sendmmsg"] as const)(
    "drops what the link cannot carry as too-large, with %s",
    async (sender) => {
      const other = await peer("::1");
      const udp = await unfragmented(other.address, sender);
      await expect(sendAndConfirm(udp.inChan, { data: Buffer.alloc(MAX_PACKET_SIZE) })).rejects.toMatchObject(
        {
          code: "EMSGSIZE",
          cause: { message: "send EMSGSIZE" },
        },
      );
      expect(udp.stats().droppedBy).toEqual({ "too-large": 1 });
    },
  );

  test("does not count a datagram's own error, in the middle of a batch, as one from the network", async () => {
    const other = await peer("::1");
    const udp = await unfragmented(other.address, "sendmmsg");
    for (const data of [...numbered(20), Buffer.alloc(MAX_PACKET_SIZE), "last"])
      await udp.inChan.send({ data });
    await until(() => expect(other.got).toEqual([...numbered(20), "last"]));
    expect(udp.stats()).toMatchObject({ socketErrors: 0, droppedBy: { "too-large": 1 } });
  });

  test("that fails in the middle of a batch sends none of the rest, and naks them", async () => {
    const other = await peer();
    const refused = { ...other.address, host: "127.255.255.255" };
    const source = TrackedSource.from<OutgoingPacket>(
      numbered(15).map((data) => ({ data, address: data === "12" ? refused : other.address })),
    );
    const udp = kept(await UDPPipe.newWithPipeline(source, { ...LOCAL, onError: "fail", onDrop() {} }));
    await expect(udp.done).rejects.toMatchObject({ code: "EACCES" });
    await other.send(other.address, ["last"]);
    await until(() => expect(other.got).toEqual([...numbered(12), "last"]));
    expect(source.outcomes.slice(13)).toEqual([["nak"], ["nak"]]);
  });

  test("counts a refusal that comes while it reads a batch, and goes on", async () => {
    const gone = await peer();
    const udp = await open({ connect: gone.address });
    const sink = ConsumePipe.newWithPipeline(udp, () => void udp.inChan.trySend({ data: "answer" }));
    await gone.send(udp.address, ["question"]);
    await gone.close();
    await until(() => expect(udp.stats().socketErrors).toBe(1));
    const back = await peer("127.0.0.1", gone.address.port);
    await back.send(udp.address, ["question"]);
    await until(() => expect(back.got).toEqual(["answer"]));
    await sink.close();
  });
});

describe.runIf(canBatch)("a system call", () => {
  const libc = loadLibc() as Libc;

  test("on a bad descriptor throws, with its name and the code", () => {
    expect(() => libc.receive(-1, new Uint8Array(64), 1)).toThrow("recvmmsg EBADF");
    expect(() => libc.setOption(-1, "reusePort", true)).toThrow("setsockopt EBADF");
  });

  test("that only informs gives a plain answer where the kernel has none", () => {
    expect(libc.unsentBytes(-1)).toBe(0);
    expect([libc.interfaceName(1), libc.interfaceName(2 ** 30)]).toEqual(["lo", String(2 ** 30)]);
  });

  test("that no longer finds a socket among the kernel's leaves its last count of drops", async () => {
    const { socket, close } = await peer();
    const drops = new KernelDrops(socket);
    expect(drops.count).toBe(0);
    await close();
    drops.freeze();
    expect(drops.count).toBe(0);
  });

  test("that fails while a port is being shared leaves no descriptor", async () => {
    const bound = createSocket("udp4").bind(0, "127.0.0.1");
    onTestFinished(() => void bound.close());
    await once(bound, "listening");
    const before = readdirSync("/proc/self/fd");
    expect(() => sharePort(bound, 4)).toThrow("open EBUSY");
    expect(readdirSync("/proc/self/fd")).toEqual(before);
  });
});
