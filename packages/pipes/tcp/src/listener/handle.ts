// All that the listener uses of Node below its documented API. Each has a fallback for another runtime.
import type { Socket } from "node:net";
import type { TLSSocket } from "node:tls";

interface Handle {
  readStart?(): number;
  readStop?(): number;
  getpeername?(into: object): number;
}

const handleOf = (socket: Socket): Handle | null | undefined =>
  (socket as unknown as Record<string, Handle | null>)["_handle"];

/** `pause()` lets each socket read one chunk more, which for thousands of them is no bound on memory. */
export function stopReading(socket: Socket): void {
  if (handleOf(socket)?.readStop?.() === undefined) socket.pause();
}

export function startReading(socket: Socket): void {
  if (handleOf(socket)?.readStart?.() === undefined) socket.resume();
}

/** When a reset comes right behind data, Node reports a clean end. Only after a real one is there still a peer. */
export function wasReset(socket: Socket): boolean {
  return Boolean(handleOf(socket)?.getpeername?.({}));
}

/** The socket under a TLS one, which after a failed handshake no longer knows its peer. */
export function socketUnder(socket: TLSSocket): Socket | undefined {
  return (socket as unknown as Record<string, Socket | undefined>)["_parent"];
}
