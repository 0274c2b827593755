import { setTimeout as delay } from "node:timers/promises";
import { installed } from "@gopipes/test-support/installed";
import { inspect, numbered } from "@gopipes/test-support/nats";
import { clusterWith } from "@gopipes/test-support/nats-cluster";
import { TrackedSource } from "@gopipes/testing";
import { expect, onTestFinished, test, vi } from "vitest";
import { JetStreamSink, JetStreamSource } from "../src/index.js";
import { listener, textOf } from "./reports.js";

const patiently = <T>(check: () => T) => vi.waitFor(check, { timeout: 90_000, interval: 250 });

test.runIf(installed("nats-server"))(
  "with three replicas, nothing is lost or stored twice when the stream's leader is killed",
  { timeout: 300_000 },
  async () => {
    await using cluster = await clusterWith({ num_replicas: 3 });
    const { leader, others } = cluster;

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

test.runIf(installed("nats-server"))(
  "three replicas that have reached max_file_store go on once it is raised and they are restarted",
  { timeout: 300_000 },
  async () => {
    // The servers read it from their environment, at each start.
    vi.stubEnv("STORE", "20KB");
    onTestFinished(() => void vi.unstubAllEnvs());
    const config = "jetstream { max_file_store: $STORE }";
    await using cluster = await clusterWith({ num_replicas: 3 }, { config });
    const { url } = cluster.leader;
    const { options, statuses } = listener();
    const items = numbered(40).map((item) => item.padEnd(1000));
    const sink = JetStreamSink.newWithPipeline(TrackedSource.from(items), url, "a", {
      ...options,
      window: 1,
    });
    await patiently(() => expect(statuses.join()).toContain("raise it and restart them"));
    vi.stubEnv("STORE", "1MB");
    for (const server of cluster.servers) {
      await server.stop("SIGINT");
      await server.start();
    }
    await sink.done;
    await patiently(async () => {
      await using nats = await inspect(url);
      expect(await nats.stored("a")).toEqual(items);
    });
  },
);
