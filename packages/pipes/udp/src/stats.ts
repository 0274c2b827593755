import type { Stats } from "@gopipes/core";
import type { ReceiverKind, SenderKind } from "./settings.js";

/** The common counts cover both directions; `sent` is the packets put on `outChan`. */
export interface UDPStats extends Stats {
  /** How datagrams are read. */
  readonly receiver: ReceiverKind;
  /** How they are sent. A `UDPPipe` always sets this. */
  readonly sender?: SenderKind | undefined;
  /** Datagrams that the kernel dropped before they could be read. Only on Linux. */
  readonly kernelDropped: number | undefined;
  /** The bytes that the kernel granted for its queue, in the unit of the option. */
  readonly recvBufferSize: number;
  /** How full the queue is, from 0 to 1, by packets or by bytes, whichever is fuller. */
  readonly queueFill: number;
  /** Errors that came back from the network, as when nothing listens at a client's peer. */
  readonly socketErrors: number;
}
