import type { UDPStats } from "@gopipes/udp";
import { say } from "../terminal.js";

const INTERVAL = 1000;

/** Says so, once, when the kernel has dropped datagrams. No `onDrop` hears of those. */
export function announceKernelDrops(udp: {
  stats(): Pick<UDPStats, "kernelDropped" | "recvBufferSize">;
}): void {
  const timer = setInterval(() => {
    const { kernelDropped, recvBufferSize } = udp.stats();
    if (kernelDropped === 0) return;
    clearInterval(timer);
    if (kernelDropped === undefined) return;
    say(
      `the kernel is dropping: the socket's buffer of ${recvBufferSize} bytes is full; see --recv-buffer for bursts, and --metrics for a slow stage`,
    );
  }, INTERVAL).unref();
}
