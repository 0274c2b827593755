// Groups on the loopback interface. No host ever reports these groups to a network, and the ttl is 0,
// so nothing would leave this machine even if the choice of interface broke.
import { readFileSync } from "node:fs";
import { sendAndConfirm } from "@gopipes/core";
import { peer, textOf } from "@gopipes/test-support/udp-peer";
import type { OutgoingPacket } from "@gopipes/udp";
import { describe, expect, test } from "vitest";
import { canBatch, LOCAL, open } from "./loopback.js";

const ALL_HOSTS = "224.0.0.1";
const ON_LOOPBACK = { interface: "lo", ttl: 0 };

const isJoined = (hex: string) => new RegExp(` lo +${hex} `).test(readFileSync("/proc/net/igmp6", "utf8"));

describe.runIf(canBatch)("on the loopback interface", () => {
  test("a member hears its group", async () => {
    const member = await open({ listen: 0, multicast: { ...ON_LOOPBACK, groups: [ALL_HOSTS] } });
    const source = await open({ ...LOCAL, multicast: ON_LOOPBACK });
    await source.inChan.send({ data: "to all", address: { host: ALL_HOSTS, port: member.address.port } });
    expect(textOf(await member.outChan.receive())).toBe("to all");
  });

  test("a server does not hear a group that only its host has joined", async () => {
    const udp = await open({ listen: 0, multicast: {} });
    const source = await open({ ...LOCAL, multicast: ON_LOOPBACK });
    for (const host of [ALL_HOSTS, "127.0.0.1"])
      await source.inChan.send({ data: host, address: { host, port: udp.address.port } });
    expect(textOf(await udp.outChan.receive())).toBe("127.0.0.1");
  });

  test("a server on an IPv6 group's address needs no zone, and is a member until it closes", async () => {
    const udp = await open({ listen: "[ff11::7a]:0", multicast: ON_LOOPBACK });
    const hex = "ff110{26}7a";
    expect(isJoined(hex)).toBe(true);
    await udp.close();
    expect(isJoined(hex)).toBe(false);
  });

  test("one group too many is named, with the setting that allows more", async () => {
    const groups = Array.from({ length: 10_000 }, (_, i) => `ff11::1:${i.toString(16)}`);
    await expect(open({ listen: 0, multicast: { ...ON_LOOPBACK, groups } })).rejects.toThrow(
      /joining the group ff11::1:\w+ on lo failed: .*net\.core\.optmem_max/,
    );
  });

  test("a packet to the other IP version is dropped, and the error says why", async () => {
    const { address } = await peer("::1");
    const udp = await open({ ...LOCAL, multicast: ON_LOOPBACK, onDrop() {} });
    await expect(sendAndConfirm<OutgoingPacket>(udp.inChan, { data: "lost", address })).rejects.toThrow(
      "With the option multicast, a socket has only one IP version",
    );
  });

  test("with the option broadcast, a packet to the broadcast address arrives", async () => {
    const [server, udp] = await Promise.all([open(0), open({ ...LOCAL, broadcast: true })]);
    const address = { host: "127.255.255.255", port: server.address.port };
    await sendAndConfirm<OutgoingPacket>(udp.inChan, { data: "to all", address });
    expect(textOf(await server.outChan.receive())).toBe("to all");
  });
});
