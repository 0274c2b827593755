import type { Stats } from "@gopipes/core";
import { say } from "../terminal.js";
import type { Source } from "./receive.js";

const INTERVAL = 1000;

/** Says so, once, when the kernel has dropped datagrams. No `onDrop` hears of those. `stages` is source first. */
export function announceKernelDrops(source: Source, stages: () => readonly Stats[]): void {
  const timer = setInterval(() => {
    const { kernelDropped, recvBufferSize } = source.stats();
    if (kernelDropped === 0) return;
    clearInterval(timer);
    if (kernelDropped === undefined) return;
    const cause = source.backedUp?.()
      ? `the queue is full, as ${slowStage(stages())} is slower than the senders; see --queue and --spool for bursts`
      : `the socket's buffer of ${recvBufferSize} bytes is full; see --recv-buffer for bursts, and --metrics for a slow stage`;
    say(`the kernel is dropping: ${cause}`);
  }, INTERVAL).unref();
}

/** Where the wait ends. A chain that only lacks CPU has no such stage. */
function slowStage(stages: readonly Stats[]): string {
  const stage = stages.find(({ waitingOn }) => waitingOn !== "output");
  return stage && stage.waitingOn !== "input" ? `the stage "${stage.name}"` : "the chain";
}
