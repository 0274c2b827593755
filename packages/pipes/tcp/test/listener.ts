// A listener on loopback, and real senders for it.
import { once } from "node:events";
import { connect, type Socket } from "node:net";
import { connect as connectSecurely, type ConnectionOptions } from "node:tls";
import { expect, onTestFinished, vi } from "vitest";
import { type ConnectionError, type Frame, TCPListener, type TCPListenerOptions } from "../src/index.js";

export const until = <T>(check: () => T) => vi.waitFor(check, { timeout: 20_000, interval: 2 });
export const textOf = ({ data }: Frame) => data.toString();
export const numbered = (count: number, prefix = "n") =>
  Array.from({ length: count }, (_, n) => `${prefix} ${n}`);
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

/** Writes as fast as it is read, up to 64 MiB. */
export function flood(socket: Socket, line = `flood ${"x".repeat(1017)}\n`) {
  const chunk = Buffer.from(line.repeat(64));
  let left = 1024;
  const more = (error?: Error | null) => {
    if (!error && left-- > 0) socket.write(chunk, more);
  };
  more();
}

/** Nothing reads it until `read` is called. */
export async function listening(options: Partial<TCPListenerOptions> = {}) {
  const got: string[] = [];
  const drops: string[] = [];
  const errors: ConnectionError[] = [];
  const listener = await TCPListener.new({
    listen: "127.0.0.1:0",
    onDrop: (item, reason) =>
      void drops.push(`${reason}: ${item instanceof Error ? item.message : textOf(item)}`),
    onConnectionError: (error) => errors.push(error),
    ...options,
  });
  onTestFinished(() => listener.abort().then(() => {}));
  return {
    listener,
    got,
    drops,
    errors,
    port: listener.address.port,
    connect: (tls?: ConnectionOptions) => sender(listener.address.port, tls),
    async read() {
      for await (const frame of listener) got.push(textOf(frame));
    },
    has: (count: number) => until(() => expect(got).toHaveLength(count)),
    shows: (stats: object) => until(() => expect(listener.stats()).toMatchObject(stats)),
    buffers: (least = 1) => until(() => expect(listener.stats().bufferedBytes).toBeGreaterThanOrEqual(least)),
  };
}
