// The two ends of a link, and a plain socket to stand at the other.
import { onTestFinished } from "vitest";
import { ReliableReceiver, type ReliableReceiverOptions } from "@gopipes/reliable-udp";

export function kept<P extends { abort(): Promise<unknown> }>(pipe: P) {
  onTestFinished(async () => {
    await pipe.abort();
  });
  return pipe;
}

export async function listening(options: Partial<ReliableReceiverOptions> = {}) {
  return kept(await ReliableReceiver.new({ listen: "127.0.0.1:0", ...options }));
}

export function datagram(serial: number | bigint, text = "") {
  const data = Buffer.from(`........${text}`);
  data.writeBigUInt64LE(BigInt(serial));
  return data;
}
