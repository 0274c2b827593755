// Plain sockets for the other end of a test.
import { createSocket, type RemoteInfo } from "node:dgram";
import dns from "node:dns";
import { once } from "node:events";
import { onTestFinished, vi } from "vitest";
import { type Endpoint, type ReceiverKind, type SenderKind, type UDPOptions, UDPPipe } from "@gopipes/udp";

export const LOCAL = { listen: "127.0.0.1:0" };

/** A pipe that is aborted when the test ends. */
export async function open(endpoint: Endpoint, options?: UDPOptions) {
  return kept(await UDPPipe.new(endpoint, options));
}

export function kept(udp: UDPPipe) {
  onTestFinished(async () => {
    await udp.abort();
  });
  return udp;
}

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
export const eventually = <T>(check: () => T) => vi.waitFor(check, { interval: 2, timeout: 10_000 });

/** The process warnings of this test, kept off the console. */
export function warnings() {
  const seen: string[] = [];
  const spy = vi.spyOn(process, "emitWarning").mockImplementation((text) => void seen.push(String(text)));
  onTestFinished(() => spy.mockRestore());
  return seen;
}

/** Stands in for the system's resolver, so that no test asks a name server. */
export function nameService(hosts: Record<string, string>) {
  const lookup = vi.spyOn(dns.promises, "lookup").mockImplementation((async (name: string) => {
    await new Promise(setImmediate);
    const address = hosts[name];
    if (address) return [{ address, family: address.includes(":") ? 6 : 4 }];
    throw Object.assign(new Error(`getaddrinfo ENOTFOUND ${name}`), { code: "ENOTFOUND" });
  }) as never);
  onTestFinished(() => lookup.mockRestore());
  return lookup;
}

/** One way of receiving, and the way of sending that goes with it. */
export const way = (receiver: ReceiverKind) =>
  ({ receiver, sender: receiver === "dgram" ? "dgram" : "sendmmsg" }) as const;

/** Makes `open` for one `way`. */
export function opener(receiver: ReceiverKind) {
  return (endpoint: Endpoint, options?: UDPOptions) => open(endpoint, { ...way(receiver), ...options });
}

export const onLinux = process.platform === "linux";
export const canBatch = onLinux && ["x64", "arm64"].includes(process.arch);
export const RECEIVERS: ReceiverKind[] = canBatch ? ["dgram", "recvmmsg"] : ["dgram"];
export const SENDERS: SenderKind[] = RECEIVERS.map((receiver) => way(receiver).sender);
