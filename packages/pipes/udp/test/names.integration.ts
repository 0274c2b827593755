import { sendAndConfirm } from "@gopipes/core";
import { numbered, peer } from "@gopipes/test-support/udp-peer";
import { until } from "@gopipes/test-support/until";
import { VirtualClock } from "@gopipes/testing";
import type { OutgoingPacket } from "@gopipes/udp";
import { describe, expect, test } from "vitest";
import { LOCAL, nameService, onLinux, open, SENDERS } from "./loopback.js";

test.each([
  [LOCAL.listen, "127.0.0.1"],
  [":0", "127.0.0.1"],
  ["[::1]:0", "::1"],
])("from a server on %s, an address with no host is %s", async (listen, host) => {
  const [udp, other] = await Promise.all([open({ listen }), peer(host)]);
  await udp.inChan.send({ data: "hello", address: `:${other.address.port}` });
  await until(() => expect(other.got).toEqual(["hello"]));
});

test("a client with no host talks to 127.0.0.1", async () => {
  const other = await peer();
  await (await open({ connect: `:${other.address.port}` })).inChan.send({ data: "hello" });
  await until(() => expect(other.got).toEqual(["hello"]));
});

test("a name with only an IPv6 address is reached at that", async () => {
  nameService({ "six.test": "::1" });
  const other = await peer("::1");
  await (await open({ connect: `six.test:${other.address.port}` })).inChan.send({ data: "hello" });
  await until(() => expect(other.got).toEqual(["hello"]));
});

test("a name for which the resolver gives an empty answer is unknown", async () => {
  nameService({}).mockResolvedValueOnce([] as never);
  await expect(open({ listen: "empty.test:0" })).rejects.toThrow(
    "udp://empty.test:0: unknown host (ENOTFOUND)",
  );
});

test("a server remembers 1,024 names, and forgets the oldest for the next", async () => {
  const names = numbered(1_025).map((n) => `host${n}.test`);
  const lookup = nameService(Object.fromEntries(names.map((name) => [name, "127.0.0.1"])));
  const [udp, { address }] = await Promise.all([open(LOCAL, { clock: new VirtualClock() }), peer()]);
  for (const host of [...names, "host1.test", "host0.test"])
    await sendAndConfirm<OutgoingPacket>(udp.inChan, { data: "", address: { ...address, host } });
  expect(lookup.mock.calls.map(([name]) => name)).toEqual([...names, "host0.test"]);
});

describe.each(SENDERS)("with %s", (sender) => {
  test("a packet that waits for a lookup at an abort is not sent when the answer comes", async () => {
    const answers: ((found: object[]) => void)[] = [];
    nameService({}).mockReturnValueOnce(new Promise((answer) => answers.push(answer as never)));
    const [udp, other] = await Promise.all([open(LOCAL, { sender, onDrop() {} }), peer()]);
    await udp.inChan.send({ data: "late", address: { ...other.address, host: "slow.test" } });
    await udp.abort();
    answers[0]!([{ address: "127.0.0.1", family: 4 }]);
    await new Promise(setImmediate);
    await other.send(other.address, ["last"]);
    await until(() => expect(other.got).toEqual(["last"]));
    expect(udp.stats()).toMatchObject({ processed: 0, droppedBy: { aborted: 1 } });
  });

  test.runIf(onLinux)(
    "a client drops packets while its peer's address is refused, and then recovers",
    async () => {
      const hosts = { "logs.test": "127.0.0.1" };
      const lookup = nameService(hosts);
      const [clock, other] = [new VirtualClock(), await peer()];
      const udp = await open({ connect: `logs.test:${other.address.port}`, sender, clock, onDrop() {} });
      const send = (data: string) => sendAndConfirm<OutgoingPacket>(udp.inChan, { data });
      const moveTo = async (ip: string) => {
        hosts["logs.test"] = ip;
        await clock.advance(30_000);
        await send("renewing").catch(() => {});
        await lookup.mock.results.at(-1)?.value;
        await clock.advance(0);
      };

      await moveTo("127.255.255.255");
      await expect(send("lost")).rejects.toMatchObject({ code: "EACCES" });
      await moveTo("127.0.0.1");
      await send("back");
      await until(() => expect(other.got).toEqual(["renewing", "back"]));
    },
  );
});
