import { once } from "node:events";
import { connect } from "node:net";
import { BufferPipe } from "@gopipes/buffer";
import { VirtualClock } from "@gopipes/testing";
import { expect, onTestFinished, test, vi } from "vitest";
import { serve } from "../src/server.js";
import { watch } from "./rig.js";

const get = (path: string) => `GET ${path} HTTP/1.1\r\nHost: localhost\r\n\r\n`;

/** A client that sends `text`, and then does nothing. */
async function client(url: string, text: string) {
  const socket = connect(Number(new URL(url).port), "127.0.0.1").on("error", () => {});
  onTestFinished(() => void socket.destroy());
  await once(socket, "connect");
  socket.write(text);
  return socket;
}

test.each([
  ["are silent", ""],
  ["have sent half a request", "GET /healthz HTTP/1.1\r\nHo"],
  ["have sent half a body", "POST / HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9\r\n\r\nhalf"],
  ["are kept alive", get("/healthz")],
])("/healthz answers past 300 connections that %s, of which 256 at most stay", async (_, text) => {
  const { server, get } = await watch(BufferPipe.new(1));
  let open = 300;
  for (let n = 0; n < 300; n++) (await client(server.url, text)).resume().on("close", () => open--);
  expect(await get("/healthz")).toMatchObject({ status: 200, text: "running\n" });
  await vi.waitFor(() => expect(open).toBe(255));
});

test("a connection that is in use outlasts those that are idle", async () => {
  const { server } = await watch(BufferPipe.new(1));
  const busy = await client(server.url, "");
  for (let round = 0; round < 3; round++) {
    for (let n = 0; n < 100; n++) await client(server.url, "");
    busy.write(get("/healthz"));
    expect(String((await once(busy, "data"))[0])).toContain("200 OK");
  }
});

/** A server on virtual time, whose reply is more than the sockets' buffers hold. */
async function serveMuch() {
  const clock = new VirtualClock();
  const route = vi.fn(() => ({ body: "x".repeat(2 ** 24) }));
  const routes = { "/much": route, "/": () => ({ body: "" }) };
  const server = await serve({ host: "127.0.0.1", port: 0 }, routes, { clock });
  onTestFinished(() => server.close());
  return { clock, url: server.url, route };
}

test.each([
  ["is silent", ""],
  ["has sent half a request", "GET / HT"],
  ["does not read its reply", get("/much")],
])("a connection that %s is dropped after 10 s", async (_, text) => {
  const { clock, url, route } = await serveMuch();
  const socket = await client(url, text);
  await vi.waitFor(() => {
    expect(clock.timers).toHaveLength(1);
    expect(route).toHaveBeenCalledTimes(Number(text.includes("/much")));
  });
  expect(clock.timers).toEqual([{ due: 10_000, background: true }]);
  const closed = new Promise((resolve) => socket.on("close", resolve));
  await clock.advance(10_000);
  socket.resume();
  await closed;
  expect(socket.bytesRead).toBeLessThan(2 ** 24);
});

test("each request gives its connection 10 s more", async () => {
  const { clock, url } = await serveMuch();
  const socket = await client(url, "");
  for (let n = 0; n < 3; n++) {
    socket.write(get("/"));
    expect(String((await once(socket, "data"))[0])).toContain("200 OK");
    await clock.advance(9_999);
  }
});

test("a client that asks on and on without reading is dropped, so replies do not pile up", async () => {
  const route = vi.fn(() => ({ body: "page" }));
  const server = await serve({ host: "127.0.0.1", port: 0 }, { "/": route });
  onTestFinished(() => server.close());
  const socket = await client(server.url, get("/").repeat(1_000));
  await new Promise((resolve) => socket.resume().on("close", resolve));
  expect(route.mock.calls.length).toBeLessThanOrEqual(32);
});
