import { setTimeout as delay } from "node:timers/promises";
import { expect, test, vi } from "vitest";
import { installed } from "../../../testing/test/installed.js";
import { freePort } from "../../../testing/test/servers.js";
import { JetStreamSink, JetStreamSource } from "../src/index.js";
import { inspect, listener, numbered, ownServer, textOf } from "./nats.js";

const patiently = <T>(check: () => T) => vi.waitFor(check, { timeout: 90_000, interval: 250 });

test.runIf(installed("nats-server"))(
  "with three replicas, nothing is lost or stored twice when the stream's leader is killed",
  { timeout: 300_000 },
  async () => {
    const ports = [await freePort(), await freePort(), await freePort()];
    const routes = JSON.stringify(ports.map((port) => `nats://127.0.0.1:${port}`));
    const configOf = (port: number, n: number) =>
      `server_name: n${n}\ncluster { name: test, listen: "127.0.0.1:${port}", routes: ${routes} }`;
    const servers = await Promise.all(ports.map((port, n) => ownServer({ config: configOf(port, n) })));
    const leader = await patiently(async () => {
      await using nats = await inspect(servers[0]!.url);
      const { cluster } = await nats.manager.streams.add({ name: "a", subjects: ["a"], num_replicas: 3 });
      return servers[Number(cluster!.leader!.slice(1))]!;
    });
    const others = servers.filter((server) => server !== leader);

    // One sink loses its connection, and the other only its answers.
    const urls = [[leader, ...others], others].map((some) => some.map(({ url }) => url).join());
    const { options, statuses, drops } = listener();
    const sinks = urls.map((url) => JetStreamSink.new(url, "a", options));
    const source = JetStreamSource.new(urls[0]!, "a", { ...options, ackWait: 2000 });
    const seen = new Set<string>();
    const reading = (async () => {
      for await (const message of source) seen.add(textOf(message));
    })();

    const items = numbered(20_000);
    for (const [n, item] of items.entries()) {
      if (n % 100 === 0) await delay(10);
      if (n === 10_050) await leader.stop();
      await sinks[n % 2]!.inChan.send(item);
    }
    await Promise.all(sinks.map((sink) => sink.close({ timeout: 90_000 })));
    await patiently(() => expect(seen.size, statuses.join("\n")).toBe(items.length));
    await Promise.all([source.close(), reading]);

    await using nats = await inspect(others[0]!.url);
    expect((await nats.manager.streams.info("a")).state.messages).toBe(items.length);
    expect(drops).toEqual([]);
  },
);
