// A listener on loopback, and real senders for it.
import type { Socket } from "node:net";
import type { ConnectionOptions } from "node:tls";
import { sender } from "@gopipes/test-support/tcp-sender";
import { until } from "@gopipes/test-support/until";
import { expect, onTestFinished } from "vitest";
import { type ConnectionError, type Frame, TCPListener, type TCPListenerOptions } from "../src/index.js";

export const textOf = ({ data }: Frame) => data.toString();
export const numbered = (count: number, prefix = "n") =>
  Array.from({ length: count }, (_, n) => `${prefix} ${n}`);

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
