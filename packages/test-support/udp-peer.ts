// A plain socket for the other end of a test.
import { createSocket, type RemoteInfo } from "node:dgram";
import { once } from "node:events";
import { onTestFinished } from "vitest";

/** A socket that keeps what it receives, and is closed when the test ends. */
export async function peer(host = "127.0.0.1", port = 0) {
  const socket = createSocket({ type: host.includes(":") ? "udp6" : "udp4", recvBufferSize: 2 ** 21 });
  const got: string[] = [];
  const senders: RemoteInfo[] = [];
  socket.on("message", (data, from) => {
    got.push(String(data));
    senders.push(from);
  });
  await once(socket.bind(port, host), "listening");
  let closed: Promise<void> | undefined;
  const close = () => (closed ??= new Promise<void>((resolve) => socket.close(resolve)));
  onTestFinished(close);

  /** Resolves when the kernel has them all. The event loop does not turn meanwhile, so none has been read. */
  const send = (to: { port: number }, datagrams: (string | Uint8Array)[]) =>
    Promise.all(datagrams.map((data) => new Promise((sent) => socket.send(data, to.port, host, sent))));
  return { socket, got, senders, send, close, address: { host, port: socket.address().port } };
}

export const numbered = (count: number, from = 0) =>
  Array.from({ length: count }, (_, i) => String(from + i));
export const packet = (text: string) => ({ data: Buffer.from(text) });
export const textOf = ({ data }: { data: Uint8Array }) => Buffer.from(data).toString();
