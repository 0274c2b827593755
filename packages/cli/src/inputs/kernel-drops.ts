import { heldBackBy, holdups, type LastPipe, survey } from "@gopipes/core/author";
import { say } from "../terminal.js";
import type { Listener } from "./listener.js";

const INTERVAL = 1000;

/**
 * Says so, once, when the kernel has dropped datagrams. No `onDrop` hears of those. `lasts` has the last pipe
 * of each chain, that of the source first. Their side branches are looked at too.
 */
export function announceKernelDrops({ kernel }: Listener, where: string, lasts: readonly LastPipe[]): void {
  if (!kernel) return;
  const timer = setInterval(() => {
    const { kernelDropped, recvBufferSize } = kernel.stats();
    if (kernelDropped === 0) return;
    clearInterval(timer);
    if (kernelDropped === undefined) return;
    const cause = kernel.backedUp()
      ? `the queue is full, as ${culprit(lasts)} is slower than the senders; see --queue and --spool for bursts`
      : `the socket's buffer of ${recvBufferSize} bytes is full; see --recv-buffer for bursts, and --metrics for a slow stage`;
    say(`the kernel is dropping${where}: ${cause}`);
  }, INTERVAL).unref();
}

/** No stage is at fault in a chain that only lacks CPU, or whose reader is out of sight. Nor is one behind a queue that drops. */
function culprit(lasts: readonly LastPipe[]): string {
  const pipes = survey("lasts", lasts, { scope: "graph" });
  const stats = pipes.map((pipe) => pipe.stats());
  const reachesSource = (at: number): boolean =>
    heldBackBy(pipes, at).some((i) => pipes[i]?.inputs.length === 0);
  const slow = holdups(pipes, stats).find(
    ({ at, waitingOn }) => waitingOn !== "output" && waitingOn !== "workers" && reachesSource(at),
  );
  return slow ? `the stage "${stats[slow.at]?.name}"` : "the chain";
}
