// Servers on loopback for a client to talk to.
import { once } from "node:events";
import net from "node:net";
import tls from "node:tls";
import { until } from "@gopipes/test-support/until";
import { VirtualClock } from "@gopipes/testing";
import { onTestFinished } from "vitest";
import type { TCPClientStatus } from "../src/index.js";

interface Setup {
  port?: number;
  tls?: tls.TlsOptions;
  /** Gets each connection, and its number from 0. */
  serve?: (socket: net.Socket, index: number) => void;
  allowHalfOpen?: boolean;
}

/** `texts` has what each connection has brought. */
export async function peer({ port = 0, tls: secure, serve, allowHalfOpen = false }: Setup = {}) {
  const sockets: net.Socket[] = [];
  const texts: string[] = [];
  const accept = (socket: net.Socket) => {
    const index = sockets.push(socket) - 1;
    texts[index] = "";
    socket.on("error", () => {}).on("data", (chunk) => (texts[index] += chunk.toString("latin1")));
    serve?.(socket, index);
  };
  const server = secure ? tls.createServer(secure, accept) : net.createServer({ allowHalfOpen }, accept);
  await once(server.listen(port, "127.0.0.1"), "listening");
  const stop = () => {
    server.close();
    for (const socket of sockets) socket.destroy();
  };
  onTestFinished(stop);
  const address = `127.0.0.1:${(server.address() as net.AddressInfo).port}`;
  return { address, server, sockets, texts, stop, lines: () => texts.join("").split("\n").slice(0, -1) };
}

/** Options for a client, and what it has said through them. */
export function watch() {
  const clock = new VirtualClock();
  const said: string[] = [];
  const controller = new AbortController();
  onTestFinished(() => controller.abort());
  const onStatus = (status: TCPClientStatus) => void said.push(status.ready ? "ready" : status.cause.message);
  /** Waits for the pause after a connection has failed, and lets it pass. No trial passes meanwhile. */
  async function retry() {
    const pause = await until(() => {
      const [timer, ...others] = clock.timers;
      if (!timer || timer.background || others.length > 0 || trials.has(timer.due))
        throw new Error("no pause");
      return timer.due - clock.now();
    });
    await clock.advance(pause);
    trials.add(clock.now() + TRIAL);
    return pause;
  }
  const trials = new Set([TRIAL]);
  /** Lets each pause and trial pass, until `check` does. */
  const run = <T>(check: () => T) =>
    until(async () => {
      const timer = clock.timers.find(({ background }) => !background);
      if (timer) await clock.advance(timer.due - clock.now());
      return check();
    });
  return { options: { clock, onStatus, signal: controller.signal }, clock, said, retry, run };
}

const TRIAL = 200;

export const numbered = (count: number, width = 0) =>
  Array.from({ length: count }, (_, n) => `${n};`.padEnd(width, "x"));
