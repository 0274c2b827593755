// Peers on loopback for --to to send to.
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { type AddressInfo, createServer, type Socket } from "node:net";
import { until } from "@gopipes/test-support/until";
import { expect, onTestFinished } from "vitest";

export async function tcpPeer(port = 0) {
  const sockets: Socket[] = [];
  let text = "";
  const server = createServer((socket) => {
    sockets.push(socket.on("error", () => {}).on("data", (chunk) => (text += chunk.toString("latin1"))));
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  const lines = (count: number) =>
    until(() => {
      const all = text.split("\n").slice(0, -1);
      expect(all).toHaveLength(count);
      return all;
    });
  return { url: `tcp://127.0.0.1:${(server.address() as AddressInfo).port}`, text: () => text, lines };
}

/** It answers each datagram. */
export async function udpPeer(port = 0) {
  const socket = createSocket({ type: "udp4", recvBufferSize: 2 ** 20 });
  const heard: string[] = [];
  socket.on("message", (data, from) => {
    heard.push(data.toString());
    socket.send("thanks", from.port, from.address);
  });
  await once(socket.bind(port, "127.0.0.1"), "listening");
  onTestFinished(() => void socket.close());
  const datagrams = (count: number) => until(() => expect(heard).toHaveLength(count)).then(() => heard);
  return { url: `udp://127.0.0.1:${socket.address().port}`, heard, datagrams };
}

export const timesSaid = (stderr: string, text: string) => stderr.split(text).length - 1;
