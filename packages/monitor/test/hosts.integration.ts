import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { BufferPipe } from "@gopipes/buffer";
import { monitor, type MonitorOptions } from "@gopipes/monitor";
import { expect, test } from "vitest";
import { hostGuard } from "../src/hosts.js";

async function ask(options: MonitorOptions, host: string | undefined, path = "/healthz") {
  await using server = await monitor(BufferPipe.new(1), { listen: 0, ...options });
  const socket = connect(Number(new URL(server.url).port), "127.0.0.1");
  socket.write(`GET ${path} HTTP/1.0\r\n${host === undefined ? "" : `Host: ${host}\r\n`}\r\n`);
  const [head = "", body] = (await text(socket)).split("\r\n\r\n");
  return { status: Number(head.split(" ")[1]), body };
}

test.each([
  undefined,
  "",
  "localhost",
  "LocalHost.:80",
  "127.0.0.1:9464",
  "127.8.9.10",
  "[::1]:9464",
  "[::ffff:127.0.0.1]",
])("on loopback, the Host %j is answered", async (host) => {
  expect((await ask({}, host)).status).toBe(200);
});

test.each([
  "evil.example",
  "localhost.evil.example",
  "127.0.0.1.evil.example:9464",
  "evil.example@localhost",
  "localhost/evil.example",
  "192.0.2.1",
  "[::2]",
  "[",
])("on loopback, the Host %j is refused", async (host) => {
  expect((await ask({}, host)).status).toBe(403);
});

test.each(["/", "/metrics", "/healthz", "/other"])("the refusal of %s says what to do", async (path) => {
  expect((await ask({}, "evil.example:9464", path)).body).toBe(
    'the monitor does not answer to the host "evil.example:9464"; use localhost, ' +
      "or allow that name with --metrics-host, or in a program with allowedHosts\n",
  );
});

test.each([
  ["Stats.Example", "stats.example.:8080"],
  ["bücher.example", "xn--bcher-kva.example"],
  ["my_service", "my_service:9464"],
  ["2001:db8:0::1", "[2001:db8::1]:80"],
  ["[2001:db8::1]", "[2001:db8::1]"],
])("allowing %j admits %j and localhost, and no other", async (name, host) => {
  const replies = [host, "localhost", "evil.example"].map((host) => ask({ allowedHosts: [name] }, host));
  expect((await Promise.all(replies)).map(({ status }) => status)).toEqual([200, 200, 403]);
});

test("a listener that is not on loopback answers to any name, unless some are allowed", async () => {
  expect((await ask({ listen: "0.0.0.0:0" }, "any.example")).status).toBe(200);
  expect((await ask({ listen: "0.0.0.0:0", allowedHosts: [] }, "any.example")).status).toBe(403);
});

test("the name in listen is allowed, and so is the address that a request came to", () => {
  expect(hostGuard("Box", "127.0.1.1", undefined)("box:9464", "127.0.1.1")).toBe(true);
  expect(hostGuard("Box", "127.0.1.1", undefined)("other", "127.0.1.1")).toBe(false);
  expect(hostGuard("::", "::", [])("192.0.2.1:9464", "::ffff:192.0.2.1")).toBe(true);
  expect(hostGuard("::", "::", [])("192.0.2.2:9464", "::ffff:192.0.2.1")).toBe(false);
});

test.each([["a.example"], [[""]], [["a.example:80"]], [["http://a.example"]], [["*.example"]], [[1]]])(
  "%j is refused as allowedHosts",
  async (allowedHosts) => {
    await expect(ask({ allowedHosts: allowedHosts as never }, "localhost")).rejects.toThrow(
      /^monitor allowedHosts must be .+, got .+$/,
    );
  },
);
