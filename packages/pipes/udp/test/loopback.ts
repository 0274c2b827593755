// Pipes on loopback, in each way of receiving and sending.
import dns from "node:dns";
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
