// `node:dgram` has no public way to name a socket's descriptor, or to stop reading it. This is the
// only file that looks inside a socket, and all that uses it also works where it finds nothing.
import type { Socket } from "node:dgram";
import { hasMethods } from "@gopipes/core/author";

/** Node's own handle. Its methods return 0, or a negative `errno`. */
export interface Handle {
  readonly fd: number;
  open(fd: number): number;
  recvStart(): number;
  recvStop(): number;
}

export function handleOf(socket: Socket): Handle | undefined {
  if (process.versions["bun"] || process.versions["deno"]) return undefined;
  const key = Object.getOwnPropertySymbols(socket).find(({ description }) => description === "state symbol");
  const handle = key && (Reflect.get(socket, key) as { handle?: Handle } | undefined)?.handle;
  return hasMethods(handle, "open", "recvStart", "recvStop") && typeof handle?.fd === "number"
    ? handle
    : undefined;
}
