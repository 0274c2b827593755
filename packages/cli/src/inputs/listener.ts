import type { Format } from "@gopipes/codecs";
import type { Pipeline, Stats } from "@gopipes/core";
import type { LastPipe } from "@gopipes/core/author";
import type { Address } from "@gopipes/core/net";
import type { Packet, UDPStats } from "@gopipes/udp";
import type { Endpoint } from "../endpoint.js";

export interface ListenFlags {
  readonly queue: number;
  readonly recvBuffer?: number;
  readonly reusePort?: boolean;
  readonly reliable?: boolean;
}

/** Where datagrams come from. A frame of a stream is taken for one. */
export interface Listener {
  readonly packets: Pipeline<Packet> & LastPipe & { stats(): Stats };
  /** With the port that was bound. */
  readonly address: Address;
  /** For a UDP socket. */
  readonly kernel?: {
    stats(): Pick<UDPStats, "kernelDropped" | "recvBufferSize">;
    /** Whether datagrams are left in the socket because the chain does not take them. */
    backedUp(): boolean;
  };
  /** Lines to say after the summary. */
  notes?(): string[];
}

/** Binds the port. `name` is the stage's. */
export type Listen = (name: string, flags: ListenFlags) => Promise<Listener>;

/** The module of a scheme. It reads the URL's options, where a throw is a usage error, and opens nothing yet. */
export interface InputScheme {
  prepare(url: Endpoint, format: Format): Listen;
}
