// Even the tests of bad arguments run in a namespace: a check that broke would join a real network's group.
import { canMakeNetworks, type Host, twoHosts } from "@gopipes/test-support/network";
import { numbered } from "@gopipes/test-support/udp-peer";
import { formatAddress, type MulticastOptions, type UDPOptions } from "@gopipes/udp";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { canBatch, RECEIVERS, way } from "./loopback.js";

const PORT = 5000;
const at = (host: string) => formatAddress({ host, port: PORT });

const VERSIONS = [
  { ip: "IPv4", group: "239.1.1.1", other: "239.1.1.2", any: "0.0.0.0", a0: "10.0.0.1", a1: "10.0.1.1" },
  { ip: "IPv6", group: "ff15::1", other: "ff15::2", any: "::", a0: "fd00::1", a1: "fd00:1::1" },
  {
    ip: "IPv6 on one link",
    group: "ff12::1",
    other: "ff12::2",
    any: "::",
    a0: "fe80::1%eth0",
    a1: "fe80::1:1%eth1",
  },
];

describe.runIf(canMakeNetworks())("between two hosts", () => {
  let a: Host;
  let b: Host;
  beforeAll(async () => void ([a, b] = await twoHosts()), 60_000);
  afterEach(() => Promise.all([a.abortAll(), b.abortAll()]));
  afterAll(() => [a, b].forEach((host) => host?.stop()));

  describe.each(RECEIVERS)("with %s", (receiver) => {
    describe.each(VERSIONS)("multicast over $ip", ({ group, other, any, a0, a1 }) => {
      const membership = (multicast?: MulticastOptions) => ({
        listen: PORT,
        ...way(receiver),
        multicast: { groups: [group], interface: "eth0", ...multicast },
      });
      const member = (host: Host, multicast?: MulticastOptions, options?: UDPOptions) =>
        host.open({ ...membership(multicast), ...options });
      const sender = (multicast?: MulticastOptions) =>
        a.open({
          listen: { host: any, port: 0 },
          ...way(receiver),
          multicast: { interface: "eth0", ...multicast },
        });

      test("a member hears its groups in order, and can answer the sender", async () => {
        const [udp, source] = await Promise.all([member(b, { groups: [group, other] }), sender()]);
        await Promise.all(numbered(100).map((text, i) => source.send(text, at(i % 2 ? group : other))));
        const from = formatAddress({ host: a0, port: source.address.port });
        expect(await udp.receive("99")).toEqual(numbered(100).map((text) => ({ text, from })));
        expect(await udp.stats()).toMatchObject({ receiver, received: 100, dropped: 0 });

        await udp.send("answer", from);
        expect(await source.textsUpTo("answer")).toEqual(["answer"]);
      });

      test.each([false, true])(
        "members share a port, and each hears all (reusePort: %s)",
        async (reusePort) => {
          const members = [
            await member(b),
            await member(b, {}, { reusePort }),
            await member(b, {}, { reusePort }),
          ];
          const source = await sender();
          for (const text of numbered(3)) await source.send(text, at(group));
          for (const udp of members) expect(await udp.textsUpTo("2")).toEqual(numbered(3));
        },
      );

      test.runIf(canBatch)("a member does not hear the group of another on its port", async () => {
        const [udp, neighbour, source] = await Promise.all([
          member(b),
          member(b, { groups: [other] }),
          sender(),
        ]);
        await source.send("theirs", at(other));
        await neighbour.receive("theirs");
        await source.send("ours", at(group));
        expect(await udp.textsUpTo("ours")).toEqual(["ours"]);
      });

      test("a server on a group's address joins it, and hears nothing else", async () => {
        const udp = await b.open({ listen: at(group), receiver, multicast: { interface: "eth0" } });
        const source = await sender();
        await source.send("unicast", at(a0.replace(/1(%|$)/, "2$1")));
        await source.send("multicast", at(group));
        expect(await udp.textsUpTo("multicast")).toEqual(["multicast"]);
      });

      test("the interface, by name or by address, chooses the link", async () => {
        const udp = await member(b, { interface: "eth1" });
        await (await sender()).send("by eth0", at(group));
        await (await sender({ interface: "eth1" })).send("by name", at(group));
        const byAddress = await a.open({ listen: 0, multicast: { interface: a1 } });
        await byAddress.send("by address", at(group));
        expect(await udp.textsUpTo("by address")).toEqual(["by name", "by address"]);
      });

      test("a client sends to the group that it connects to", async () => {
        const udp = await member(b, { interface: "eth1" });
        await (
          await a.open({ connect: at(group), ...way(receiver), multicast: { interface: "eth1" } })
        ).send("hello");
        expect(await udp.textsUpTo("hello")).toEqual(["hello"]);
      });

      test("without loopback only other hosts hear, and with a ttl of 0 only this one", async () => {
        const [near, far] = await Promise.all([member(a), member(b)]);
        await (await sender({ loopback: false })).send("far", at(group));
        await (await sender({ ttl: 0 })).send("near", at(group));
        await (await sender()).send("both", at(group));
        expect(await near.textsUpTo("both")).toEqual(["near", "both"]);
        expect(await far.textsUpTo("both")).toEqual(["far", "both"]);
      });

      test("the host leaves a group when its last member closes", async () => {
        const [first, second] = await Promise.all([member(b), member(b)]);
        await first.close();
        expect(b.ip("maddress show dev eth0")).toContain(group);
        await second.close();
        expect(b.ip("maddress show dev eth0")).not.toContain(group);
      });
    });

    test("a member passes the conformance kit", async () => {
      const source = await a.open({ listen: 0, multicast: { interface: "eth0" } });
      const member = {
        listen: PORT,
        ...way(receiver),
        multicast: { groups: ["239.1.1.1"], interface: "eth0" },
      };
      expect(await source.conform(member, at("239.1.1.1"))).toBeGreaterThan(5);
    });

    test("a server and a client broadcast to every server on a port", async () => {
      const listen = () => b.open({ listen: PORT, ...way(receiver), reusePort: true });
      const servers = [await listen(), await listen()];
      await (await a.open({ listen: 0, broadcast: true })).send("dual-stack", at("10.0.0.255"));
      await (await a.open({ listen: "10.0.1.1:0", broadcast: true })).send("link", at("255.255.255.255"));
      await (await a.open({ connect: at("10.0.0.255"), broadcast: true })).send("client");
      for (const udp of servers)
        expect(await udp.textsUpTo("client")).toEqual(["dual-stack", "link", "client"]);
    });
  });

  test("a broadcast without the option says which to set, and the next packet is sent", async () => {
    const cause =
      "udp://10.0.0.255:5000: no permission to use that port or address (EACCES). " +
      "For a broadcast address, set the option broadcast: true";
    await expect(a.open({ connect: at("10.0.0.255") })).rejects.toThrow(`Cannot connect to ${cause}`);

    const [udp, server] = await Promise.all([a.open(0), b.open(PORT)]);
    await expect(udp.send("all", at("10.0.0.255"))).rejects.toThrow(`Cannot send to ${cause}`);
    await udp.send("one", at("10.0.0.2"));
    expect(await server.textsUpTo("one")).toEqual(["one"]);
    expect((await udp.stats()).droppedBy).toEqual({ error: 1 });
  });

  test("with no interface, the routes decide, and the lack of one is explained", async () => {
    const join = () => b.open({ listen: PORT, multicast: { groups: ["239.2.2.2"] } });
    const source = await a.open({ listen: 0, multicast: {} });
    await expect(join()).rejects.toMatchObject({
      code: "ENODEV",
      message:
        "Cannot listen on udp://:5000: joining the group 239.2.2.2 failed: " +
        "no interface leads to it; name one in multicast.interface (ENODEV)",
    });
    await expect(source.send("lost", at("239.2.2.2"))).rejects.toThrow("the option multicast.interface");

    for (const host of [a, b]) host.ip("route add 239.2.2.2 dev eth1");
    const udp = await join();
    await source.send("routed", at("239.2.2.2"));
    expect(await udp.receive("routed")).toEqual([
      { text: "routed", from: `10.0.1.1:${source.address.port}` },
    ]);
  });

  test("a join that fails names its group, and leaves no socket or membership", async () => {
    const groups = numbered(21).map((n) => `239.3.3.${n}`);
    const before = await b.descriptors();
    await expect(b.open({ listen: PORT, multicast: { groups, interface: "eth0" } })).rejects.toMatchObject({
      code: "ENOBUFS",
      message: expect.stringMatching(
        /joining the group 239\.3\.3\.20 on eth0 failed: .*igmp_max_memberships/,
      ),
    });
    expect(await b.descriptors()).toBe(before);
    expect(b.ip("maddress show dev eth0")).not.toContain("239.3.3.");
  });

  test("a group that is named twice, in any spelling, is joined once", async () => {
    const groups = ["ff15::1", "FF15:0::0001"];
    await b.open({ listen: at("ff15:0:0::1"), multicast: { groups, interface: "eth0" } });
    expect(b.ip("maddress show dev eth0")).toMatch(/ff15::1$/m);
  });

  test("the zone of the endpoint is the default interface", async () => {
    const udp = await b.open({ listen: at("ff12::1%eth1"), multicast: {} });
    await (await a.open({ connect: at("ff12::1%eth1"), multicast: {} })).send("hello");
    expect(await udp.textsUpTo("hello")).toEqual(["hello"]);
  });

  test("a packet to the other IP version is dropped, as the options would not hold for it", async () => {
    for (const [listen, to] of [
      [":0", "ff15::1"],
      ["[::]:0", "239.1.1.1"],
    ] as const) {
      const udp = await a.open({ listen, multicast: { interface: "eth0", ttl: 0 } });
      await expect(udp.send("lost", at(to))).rejects.toThrow("a socket has only one IP version");
    }
  });

  test("an interface with no IPv4 address is refused for IPv4", async () => {
    a.ip("address del 127.0.0.1/8 dev lo");
    await expect(a.open({ listen: 0, multicast: { interface: "lo" } })).rejects.toThrow(
      'UDPPipe multicast.interface must be an interface with an IPv4 address, got "lo"',
    );
  });

  const groups = ["239.1.1.1"];
  test.each<[object, RegExp]>([
    [{ multicast: true }, /multicast must be an object .*, got true/],
    [{ multicast: groups }, /multicast must be an object .*, got an array/],
    [{ multicast: { groups: "239.1.1.1" } }, /multicast.groups must be an array .*, got "239.1.1.1"/],
    ...["223.1.1.1", "240.0.0.1", "239.1.1.1:5000", "ff::1", "ff02::1%eth0", "all.test", 7, null].map(
      (group): [object, RegExp] => [
        { multicast: { groups: [group] } },
        new RegExp(`multicast.groups must be addresses in .*, got "?${group}`),
      ],
    ),
    [{ multicast: { groups: [...groups, "ff15::1"] } }, /groups must be of one IP version.*, got "ff15::1"/],
    [
      { listen: undefined, connect: at(groups[0]!), multicast: { groups } },
      /groups must be empty for a socket/,
    ],
    ...["10.0.0.1", "239.1.1.2", "::", "localhost"].map((host): [object, RegExp] => [
      { listen: at(host), multicast: { groups } },
      new RegExp(`listen must be a port alone, or on 0.0.0.0, to hear the group 239.1.1.1, got "${host}"`),
    ]),
    ...["eth9", "10.0.0.2", "fe80::1%eth1"].map((place): [object, RegExp] => [
      { multicast: { groups, interface: place } },
      new RegExp(`multicast.interface must be .*eth0, eth1.*, got "${place}"`),
    ]),
    [{ multicast: { interface: 2 } }, /multicast.interface must be a string.*, got 2/],
    [{ multicast: { ttl: 256 } }, /multicast.ttl must be an integer from 0 to 255, got 256/],
    [{ multicast: { ttl: 0.5 } }, /multicast.ttl must be .*, got 0.5/],
    [{ multicast: { loopback: "no" } }, /multicast.loopback must be true or false, got "no"/],
    [{ broadcast: 1 }, /broadcast must be true or false, got 1/],
    [{ listen: "[fd00::1]:0", broadcast: true }, /broadcast must be false for an IPv6 socket/],
    [{ multicast: { groups: ["ff15::1"] }, broadcast: true }, /broadcast must be false for an IPv6 socket/],
  ])("%j is refused", async (options, message) => {
    await expect(a.open({ listen: PORT, ...options })).rejects.toThrow(message);
  });
});
