// What the tests of --redis put around a real server.
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { pathToFileURL } from "node:url";
import type { TestServer } from "@gopipes/test-support/servers";
import Bottleneck from "bottleneck";
import { Redis } from "ioredis";
import { onTestFinished, vi } from "vitest";
import { gopipes, tempPath } from "./command.js";

export const HOUR = 3_600_000;

/** At this rate a draw is one token, so a service has none in hand between events. */
export const slowly = (url: string) => ["--rate", "20", "--redis", url];

export const attempt = (...flags: string[]) => gopipes(["ingest", "--listen", "127.0.0.1:0", ...flags]).ended;

export function clientOf({ port }: TestServer) {
  const client = new Redis({ host: "127.0.0.1", port, retryStrategy: () => null, enableReadyCheck: false });
  onTestFinished(() => client.disconnect());
  return client.on("error", () => {});
}

/** Gives the URL of a way to `server` that takes `roundTrip` ms there and back. */
export async function farFrom(server: TestServer, roundTrip: number) {
  const relay = (from: Socket, to: Socket) => {
    from.setNoDelay().on("error", () => {});
    from.on("data", (data) => setTimeout(() => to.write(data), roundTrip / 2));
    from.on("close", () => setTimeout(() => to.destroy(), roundTrip / 2));
  };
  const proxy = createServer((near) => {
    const far = connect(server.port, "127.0.0.1");
    relay(near, far);
    relay(far, near);
  });
  onTestFinished(() => void proxy.close());
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  return `redis://127.0.0.1:${(proxy.address() as AddressInfo).port}`;
}

/** The options for a command whose wall clock is off by `skew`, and steps by `step` at each reading. */
export function clockOff(skew: number, step = 0) {
  const module = tempPath("clock.mjs");
  writeFileSync(
    module,
    `let off = ${skew}; const { now } = Date; Date.now = () => now() + (off += ${step});`,
  );
  return { env: { ...process.env, NODE_OPTIONS: `--import ${pathToFileURL(module).href}` } };
}

/** Uses Redis as `ingest --rate` of 0.1.0 does, through bottleneck, with a clock that is off by `skew`. */
export async function olderHost({ port }: TestServer, rate: number, skew = 0) {
  const { now } = Date;
  const clock = vi.spyOn(Date, "now").mockImplementation(() => now() + skew);
  const [step, most] = [Math.ceil(rate / 100), Math.ceil(rate / 5)];
  const refill = {
    reservoirIncreaseAmount: step,
    reservoirIncreaseInterval: (step * 1000) / rate,
    reservoirIncreaseMaximum: most,
  };
  const store = { id: "gopipes", datastore: "ioredis", Redis, clientOptions: { host: "127.0.0.1", port } };
  const limiter = new Bottleneck({ ...refill, ...store, reservoir: most });
  const leave = () => (clock.mockRestore(), limiter.disconnect(false));
  onTestFinished(leave);
  await Promise.resolve(limiter.updateSettings(refill));
  /** Takes all that is there, and gives how much that was. */
  const drain = async () => {
    const there = Math.max((await limiter.currentReservoir())!, 0);
    return there + Math.min(await limiter.incrementReservoir(-there), 0);
  };
  return { drain, leave };
}
