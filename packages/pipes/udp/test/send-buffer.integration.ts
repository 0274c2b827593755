import { Socket } from "node:dgram";
import { peer } from "@gopipes/test-support/udp-peer";
import { MAX_PACKET_SIZE } from "@gopipes/udp";
import { expect, onTestFinished, test, vi } from "vitest";
import { LOCAL, open } from "./loopback.js";

/** Has the next socket start with a send buffer of `size`, as if that were the system's default. */
function startingWith(size: number) {
  const sizes = { before: 0, now: () => 0 };
  const spy = vi.spyOn(Socket.prototype, "bind").mockImplementation(function (this: Socket, ...args) {
    spy.mockRestore();
    this.prependOnceListener("listening", () => {
      this.setSendBufferSize(size);
      sizes.before = this.getSendBufferSize();
      sizes.now = () => this.getSendBufferSize();
    });
    return this.bind(...args);
  });
  onTestFinished(() => spy.mockRestore());
  return sizes;
}

test.each(["server", "client"])("a %s's send buffer is raised to hold the largest datagram", async (kind) => {
  const { address } = await peer();
  const sizes = startingWith(9_216);
  await open(kind === "server" ? LOCAL : { connect: address });
  expect(sizes.before).toBeLessThan(MAX_PACKET_SIZE);
  expect(sizes.now()).toBeGreaterThan(MAX_PACKET_SIZE);
});

test("a larger send buffer is left as it is", async () => {
  const sizes = startingWith(100_000);
  await open(LOCAL);
  expect(sizes.now()).toBe(sizes.before);
});
