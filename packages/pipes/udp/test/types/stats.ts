// Compiled, never run: stats that a program makes by hand, as its own tests do.
import type { Stats } from "@gopipes/core";
import type { UDPPipe, UDPStats } from "@gopipes/udp";

declare const common: Stats;

const stats: UDPStats = {
  ...common,
  receiver: "dgram",
  kernelDropped: 0,
  recvBufferSize: 1,
  queueFill: 0,
  socketErrors: 0,
};
export const standIn: Pick<UDPPipe, "stats"> = { stats: () => stats };
