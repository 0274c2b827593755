import type { Socket } from "node:dgram";
import { closeSync } from "node:fs";
import { causeOf } from "@gopipes/core/author";
import { handleOf } from "./handle.js";
import { loadLibc, systemError } from "./libc.js";

/** `dgram` has the option from Node 22.12 and 23.1, and before that ignores it. */
export function nodeReusesPorts(version: string): boolean {
  const [major = 0, minor = 0] = version.split(".").map(Number);
  return major > 23 || (major === 23 && minor >= 1) || (major === 22 && minor >= 12);
}

/** Gives a socket that is not yet bound a descriptor with `SO_REUSEPORT`. */
export function sharePort(socket: Socket, family: number): void {
  const handle = handleOf(socket);
  const libc = loadLibc();
  if (!handle || libc instanceof Error) {
    const otherwise = handle ? `; before that, ${causeOf(libc)}` : "";
    throw new Error(`reusePort needs Node 22.12 or later${otherwise}`);
  }
  const fd = libc.udpSocket(family);
  const result = handle.open(fd);
  if (result !== 0) {
    closeSync(fd);
    throw systemError("open", -result);
  }
  libc.setOption(fd, "reusePort", true);
  // `open` has set this, which would let a socket of any user take the port's traffic. `bind` sets it where it is wanted.
  libc.setOption(fd, "reuseAddr", false);
}
