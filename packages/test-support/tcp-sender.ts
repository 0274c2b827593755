// A plain socket for the sending end of a test.
import { once } from "node:events";
import { connect, type Socket } from "node:net";
import { connect as connectSecurely, type ConnectionOptions } from "node:tls";
import { expect, onTestFinished } from "vitest";
import { until } from "./until.js";

export const asLines = (texts: string[]) => texts.map((text) => `${text}\n`).join("");

/** Resolves when the kernel has the bytes. */
export const write = (socket: Socket, bytes: string | Uint8Array) =>
  new Promise((resolve) => socket.write(bytes, resolve));

export const closed = (socket: Socket) => until(() => expect(socket.closed).toBe(true));

export async function sender(port: number, tls?: ConnectionOptions) {
  const place = { host: "127.0.0.1", port };
  const socket = tls ? connectSecurely({ ...place, ...tls }) : connect(place);
  onTestFinished(() => void socket.destroy());
  await once(
    socket
      .on("error", () => {})
      .setNoDelay()
      .resume(),
    tls ? "secureConnect" : "connect",
  );
  return socket;
}
