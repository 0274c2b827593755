// The process says here that it is another runtime or machine. The sockets are real.
import { Channel } from "@gopipes/channel";
import { ConsumePipe } from "@gopipes/null-consume";
import { numbered, peer, textOf } from "@gopipes/test-support/udp-peer";
import { until } from "@gopipes/test-support/until";
import { recordWarnings } from "@gopipes/test-support/warnings";
import { collect } from "@gopipes/testing";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { nodeReusesPorts } from "../src/reuse-port.js";
import { LOCAL, open } from "./loopback.js";

function claim(name: "arch" | "platform" | "versions", value: unknown) {
  const real = Object.getOwnPropertyDescriptor(process, name)!;
  Object.defineProperty(process, name, { ...real, value });
  onTestFinished(() => void Object.defineProperty(process, name, real));
}

const onBun = () => claim("versions", { ...process.versions, bun: "1.2.0" });

describe.each([
  ["Bun", onBun, "this runtime does not give a socket's descriptor"],
  [
    "s390x",
    () => claim("arch", "s390x"),
    `it needs Linux on x64 or arm64, and this is ${process.platform} on s390x`,
  ],
])("on %s", (_, pretend, cause) => {
  test("dgram sends and receives, with the option multicast too", async () => {
    pretend();
    const udp = await open({ ...LOCAL, multicast: {} });
    await udp.inChan.send({ data: "hello", address: udp.address });
    expect(textOf(await udp.outChan.receive())).toBe("hello");
    expect(udp.stats()).toMatchObject({ receiver: "dgram", sender: "dgram" });
  });

  test.each([
    ["receiver", "recvmmsg"],
    ["sender", "sendmmsg"],
  ])("asking for the %s %s says why it cannot be had", async (option, call) => {
    pretend();
    await expect(open(LOCAL, { [option]: call })).rejects.toThrow(
      `UDPPipe ${option} cannot be "${call}" here, as ${cause}. Use "auto" or "dgram"`,
    );
  });

  test("reusePort names the Node that has it", async () => {
    claim("versions", { ...process.versions, node: "20.19.0" });
    pretend();
    await expect(open(LOCAL, { reusePort: true })).rejects.toThrow("reusePort needs Node 22.12 or later");
  });
});

test("on Bun, the kernel's drops are unknown", async () => {
  onBun();
  expect((await open(LOCAL)).stats().kernelDropped).toBeUndefined();
});

test("on Bun, which cannot stop reading a socket, what comes after the last read of close() is ignored", async () => {
  onBun();
  const [udp, other] = await Promise.all([open(LOCAL), peer()]);
  const slow = new Channel<string>();
  const sink = ConsumePipe.newWithPipeline(udp, (packet) => slow.send(textOf(packet)));
  await other.send(udp.address, numbered(5));
  await until(() => expect(udp.stats().received).toBe(5));
  const turns = async () => {
    for (let i = 0; i < 10; i++) await new Promise(setImmediate);
  };
  const closed = sink.close().then(() => slow.close());
  await turns();
  await other.send(udp.address, ["late"]);
  await turns();
  expect(await collect(slow)).toEqual(numbered(5));
  await closed;
});

test("on macOS, a receive buffer that is not granted names that system's setting", async () => {
  const warnings = recordWarnings();
  claim("platform", "darwin");
  vi.resetModules();
  const { UDPPipe } = await import("../src/index.js");
  await (await UDPPipe.new({ ...LOCAL, recvBufferSize: 2 ** 31 - 1 })).abort();
  expect(warnings).toEqual([expect.stringContaining("sysctl -w kern.ipc.maxsockbuf=")]);
});

test.each([
  ["20.19.0", false],
  ["22.11.0", false],
  ["22.12.0", true],
  ["23.0.0", false],
  ["23.1.0", true],
  ["24.0.0", true],
])("Node %s has reusePort of its own: %s", (version, has) => expect(nodeReusesPorts(version)).toBe(has));
