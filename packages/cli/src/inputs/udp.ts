import type { Pipeline } from "@gopipes/core";
import { type Address, type Packet, UDPPipe, type UDPStats } from "@gopipes/udp";
import { stage } from "../stage.js";

export interface ReceiveFlags {
  readonly listen: string;
  readonly queue: number;
  readonly recvBuffer?: number;
  readonly reusePort?: boolean;
  readonly reliable?: boolean;
}

/** Where ingest's datagrams come from. */
export interface Source {
  readonly packets: Pipeline<Packet>;
  readonly address: Address;
  stats(): Pick<UDPStats, "kernelDropped" | "recvBufferSize">;
  /** Whether datagrams are left in the socket because the chain does not take them. */
  backedUp?(): boolean;
  /** Lines to say after the summary. */
  notes?(): string[];
}

export const DEFAULT_QUEUE = 32_768;

/** Milliseconds. At a few thousand datagrams a second, waking for each would be most of the cost. */
const GATHER = 8;

export async function receive(flags: ReceiveFlags): Promise<Source> {
  if (flags.reliable) return (await import("./reliable.js")).receiveReliably(flags);
  const { listen, queue, recvBuffer, reusePort } = flags;
  const overflow = "its queue is full, as datagrams come faster than they are written; see --queue";
  const options = {
    ...stage("receive", { overflow }),
    queue,
    recvBufferSize: recvBuffer,
    reusePort,
    gather: GATHER,
  };
  const udp = await UDPPipe.new({ listen }, options);
  // Half, since a queue that was full may have gone down a little by the time it is looked at.
  const backedUp = (): boolean => udp.stats().queueFill >= 0.5;
  return { packets: udp, address: udp.address, stats: () => udp.stats(), backedUp };
}
