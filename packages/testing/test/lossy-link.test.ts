import { createSocket } from "node:dgram";
import { once } from "node:events";
import { expect, onTestFinished, test, vi } from "vitest";
import { LossyLink, type LossyLinkOptions } from "@gopipes/testing";

const COUNT = 200;
const NUMBERS = Array.from({ length: COUNT }, (_, i) => i);
const ascending = (numbers: number[]) => numbers.toSorted((a, b) => a - b);

async function station(host: string) {
  const socket = createSocket(host === "::1" ? "udp6" : "udp4");
  const got: number[] = [];
  socket.on("message", (data) => got.push(Number(String(data))));
  await once(socket.bind(0, host), "listening");
  socket.setRecvBufferSize(2 ** 20);
  onTestFinished(() => void socket.close());
  return { socket, got };
}

/** Each client sends its own numbers to an echo server, and all waits until the link is empty. */
async function echoThrough(options: LossyLinkOptions, { clients = 1, host = "127.0.0.1" } = {}) {
  const server = await station(host);
  server.socket.on("message", (data, from) => server.socket.send(data, from.port, from.address));
  await using link = await LossyLink.new({ host, port: server.socket.address().port }, options);
  const echoes: number[][] = [];
  for (let client = 0; client < clients; client++) {
    const { socket, got } = await station(host);
    echoes.push(got);
    for (const n of NUMBERS) socket.send(String(client * COUNT + n), link.address.port, host);
  }
  await vi.waitFor(() => {
    const { toServer, toClients } = link.stats();
    expect(toServer.received).toBe(clients * COUNT);
    expect(toClients.received).toBe(toServer.received - toServer.lost + toServer.repeated);
    expect(echoes.flat()).toHaveLength(toClients.received - toClients.lost + toClients.repeated);
  });
  return { arrived: server.got, echoes, ...link.stats() };
}

test.each(["127.0.0.1", "::1"])("a faultless link on %s gives each client its own answers", async (host) => {
  const { echoes, clients } = await echoThrough({}, { clients: 3, host });
  expect(echoes).toEqual([0, 1, 2].map((client) => NUMBERS.map((n) => client * COUNT + n)));
  expect(clients).toBe(3);
});

test("it loses about the given share in each direction", async () => {
  const { arrived, toServer, toClients } = await echoThrough({ loss: 0.3 });
  expect(arrived).toHaveLength(COUNT - toServer.lost);
  for (const { lost, received } of [toServer, toClients])
    expect(Math.abs(lost / received - 0.3)).toBeLessThan(0.1);
});

test("it repeats in each direction", async () => {
  const { echoes, toServer } = await echoThrough({ repeat: 1 });
  expect(echoes[0]).toEqual(NUMBERS.flatMap((n) => [n, n, n, n]));
  expect(toServer).toEqual({ received: COUNT, lost: 0, repeated: COUNT, reordered: 0, sent: 2 * COUNT });
});

test.each([0.3, 1])("a chance of %d reorders in each direction, and loses nothing", async (reorder) => {
  const { arrived, echoes, toServer, toClients } = await echoThrough({ reorder });
  expect(arrived).not.toEqual(NUMBERS);
  expect(echoes[0]).not.toEqual(arrived);
  expect(ascending(echoes.flat())).toEqual(NUMBERS);
  expect(Math.min(toServer.reordered, toClients.reordered)).toBeGreaterThan(COUNT / 5);
});

test("the seed decides what happens", async () => {
  const fate = async (seed: number) => (await echoThrough({ seed, loss: 0.2, repeat: 0.2 })).echoes;
  expect(await fate(5)).toEqual(await fate(5));
  expect(await fate(5)).not.toEqual(await fate(6));
});

test("it relays to loopback only, and refuses a chance above 1", async () => {
  await expect(LossyLink.new({ host: "0.0.0.0", port: 9 })).rejects.toThrow("must be a loopback address");
  await expect(LossyLink.new({ host: "127.0.0.1", port: 9 }, { loss: 20 })).rejects.toThrow(
    "LossyLink loss must be a number from 0 to 1, got 20",
  );
});
