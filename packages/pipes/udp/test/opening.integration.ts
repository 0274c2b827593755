import { createSocket } from "node:dgram";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { Channel } from "@gopipes/channel";
import { GeneratorPipe } from "@gopipes/generator";
import { numbered, packet, peer } from "@gopipes/test-support/udp-peer";
import { until } from "@gopipes/test-support/until";
import { recordWarnings } from "@gopipes/test-support/warnings";
import { collect } from "@gopipes/testing";
import { ConnType, formatAddress, type Packetable, UDPPipe } from "@gopipes/udp";
import { describe, expect, test } from "vitest";
import { kept, LOCAL, nameService, onLinux, opener, RECEIVERS } from "./loopback.js";

async function freeAddress() {
  const { address, close } = await peer();
  await close();
  return address;
}

describe.each(RECEIVERS)("opening, with %s", (receiver) => {
  const open = opener(receiver);

  test("a port in use gives one line, with the address, the cause and the code", async () => {
    const { address } = await peer();
    await expect(open({ listen: address })).rejects.toMatchObject({
      message: `Cannot listen on udp://127.0.0.1:${address.port}: the port is already in use (EADDRINUSE)`,
      code: "EADDRINUSE",
    });
  });

  test("a port in use is not tried again on IPv4 alone", async () => {
    const { port } = (await peer("::1")).address;
    await expect(open(port)).rejects.toMatchObject({ code: "EADDRINUSE" });
  });

  test.runIf(onLinux)("with reusePort, IPv6 sockets share a port too", async () => {
    const { address } = await open({ listen: "[::1]:0", reusePort: true });
    expect((await open({ listen: address, reusePort: true })).address).toEqual(address);
  });

  test("an address of another machine cannot be listened on", async () => {
    await expect(open({ listen: "203.0.113.1:5514" })).rejects.toThrow(
      "Cannot listen on udp://203.0.113.1:5514: the address does not belong to this machine (EADDRNOTAVAIL)",
    );
  });

  test("an unknown host is named", async () => {
    nameService({});
    await expect(open({ connect: "nowhere.test:514" })).rejects.toMatchObject({
      message: "Cannot connect to udp://nowhere.test:514: unknown host (ENOTFOUND)",
      code: "ENOTFOUND",
    });
  });

  test("an endpoint is one of listen and connect", async () => {
    for (const endpoint of [{}, null, { listen: ":0", connect: "127.0.0.1:1" }])
      await expect(open(endpoint as never)).rejects.toThrow("must be a port, { listen } or { connect }");
  });

  test("a prev that has an owner is refused before the port is tried", async () => {
    const prev = GeneratorPipe.from<Packetable>([]);
    const first = kept(await UDPPipe.newWithPipeline(prev, LOCAL));
    await expect(UDPPipe.newWithPipeline(prev, { listen: first.address })).rejects.toThrow(
      "already has an owner",
    );
  });

  test("a start that fails after binding frees the port", async () => {
    const listen = await freeAddress();
    await expect(UDPPipe.newWithChannel([] as never, { listen })).rejects.toThrow("UDPPipe channel");
    expect((await open({ listen })).address).toEqual(listen);
  });

  test("a signal that has already aborted frees the port", async () => {
    const udp = await open(LOCAL, { signal: AbortSignal.abort() });
    await udp.done;
    expect((await open({ listen: udp.address })).address).toEqual(udp.address);
  });

  test("options may stand in the endpoint, and the second argument wins", async () => {
    const udp = await open(
      { ...LOCAL, name: "in", recvBufferSize: 8192 },
      { name: "out", recvBufferSize: undefined },
    );
    expect(udp.stats()).toMatchObject({ name: "out", recvBufferSize: 8192 });
  });

  test("newWithParams makes a server and a client, with room in outChan", async () => {
    const input = new Channel<Packetable>(3);
    const server = kept(
      await UDPPipe.newWithParams(new Channel(), LOCAL.listen, ConnType.Server, 2, { receiver }),
    );
    const client = kept(
      await UDPPipe.newWithParams(input, formatAddress(server.address), ConnType.Client, 0),
    );
    for (const text of numbered(3)) await input.send(packet(text));
    await until(() => expect([server.outChan.length, server.stats().held]).toEqual([2, 1]));
    expect((await collect(server, 3)).map(({ address }) => address)).toEqual(Array(3).fill(client.address));
    await client.close();
    expect(input.closed).toBe(false);
  });

  test.runIf(onLinux)(
    "a smaller buffer than was asked for is reported, with the setting that raises it",
    async () => {
      const most = Number(readFileSync("/proc/sys/net/core/rmem_max", "utf8"));
      const seen = recordWarnings();
      expect((await open(LOCAL)).stats().recvBufferSize).toBe(Math.min(most, 8 * 2 ** 20));
      expect((await open(LOCAL, { recvBufferSize: most })).stats().recvBufferSize).toBe(most);
      expect(seen).toEqual([]);

      expect((await open(LOCAL, { recvBufferSize: most + 1 })).stats().recvBufferSize).toBe(most);
      expect(seen).toEqual([
        `UDPPipe asked for a receive buffer of ${most + 1} bytes, and the kernel granted ${most}. ` +
          `To allow more: sysctl -w net.core.rmem_max=${most + 1}`,
      ]);
    },
  );

  test("stats() says how it receives", async () => {
    expect((await open(LOCAL)).stats().receiver).toBe(receiver);
  });

  test.runIf(onLinux)("with reusePort, sockets share a port, and each has its own counts", async () => {
    const options = { reusePort: true, recvBufferSize: 4_096, onDrop() {} };
    const first = await open(LOCAL, options);
    const second = await open({ listen: first.address }, options);
    await expect(open({ listen: first.address })).rejects.toMatchObject({ code: "EADDRINUSE" });
    const intruder = createSocket({ type: "udp4", reuseAddr: true }).bind(first.address.port, "127.0.0.1");
    await expect(once(intruder, "listening").finally(() => intruder.close())).rejects.toThrow("EADDRINUSE");

    const senders = await Promise.all(numbered(41).map(() => peer()));
    await Promise.all(senders.map((sender) => sender.send(first.address, numbered(20))));
    await Promise.all([first.close(), second.close()]);
    const [a = 0, b = 0] = [first.stats(), second.stats()].map((s) => s.received + (s.kernelDropped ?? NaN));
    expect([a + b, a % 20, a > 0 && b > 0]).toEqual([41 * 20, 0, true]);
  });
});
