import { installed } from "@gopipes/test-support/installed";
import { inspect, NEWER_NATS, numbered } from "@gopipes/test-support/nats";
import { clusterWith } from "@gopipes/test-support/nats-cluster";
import { until } from "@gopipes/test-support/until";
import { feed, TrackedSource } from "@gopipes/testing";
import { AckPolicy, DiscardPolicy } from "@nats-io/jetstream";
import { describe, expect, test } from "vitest";
import { JetStreamSink, JetStreamSource } from "../src/index.js";
import { listener, textOf } from "./reports.js";

const FULL_AT_ONE = { num_replicas: 3, max_msgs: 1, discard: DiscardPolicy.New };

describe.runIf(installed("nats-server")).concurrent("in a cluster", { timeout: 60_000 }, () => {
  test("both pipes wait at the start for the server that holds the stream", async () => {
    await using cluster = await clusterWith({});
    const { url } = cluster.others[0]!;
    await using nats = await inspect(url);
    await nats.addGroup("a", { durable_name: "gopipes", ack_policy: AckPolicy.Explicit });
    await cluster.leader.stop("SIGINT");

    const [writing, reading] = [listener(), listener()];
    await using sink = JetStreamSink.new(url, "a", writing.options);
    await using source = JetStreamSource.new(url, "a", reading.options);
    await feed(sink, ["one"]);
    const offline = `NATS at ${url}: stream is offline; start the cluster's server that holds it`;
    const waiting = ({ statuses }: typeof writing) => until(() => expect(statuses).toContain(offline));
    await Promise.race([Promise.all([waiting(writing), waiting(reading)]), sink.done, source.done]);
    await cluster.leader.start();
    expect(textOf(await source.outChan.receive())).toBe("one");
  });

  test("when three replicas reach max_file_store, the advice needs no leader", async () => {
    const config = "jetstream { max_file_store: 10KB }";
    await using cluster = await clusterWith({ num_replicas: 3 }, { config });
    const { statuses, options } = listener();
    const source = TrackedSource.from(numbered(20).map((item) => item.padEnd(1000)));
    const sink = JetStreamSink.newWithPipeline(source, cluster.leader.url, "a", { ...options, window: 1 });
    await until(() => expect(statuses.join()).toMatch(/stream "a" has no leader.*raise it and restart them/));
    expect(statuses[1]).toContain("raise max_file_store and restart the cluster's servers, then give");
    expect(sink.stats().waitingOn).toBe("server");
    await sink.abort();
  });

  describe.runIf(installed(NEWER_NATS))("of 2.10 or later", () => {
    test("a sink goes on as soon as a full stream has room, and stores each message once", async () => {
      await using cluster = await clusterWith(FULL_AT_ONE, { program: NEWER_NATS });
      await using nats = await inspect(cluster.leader.url);
      const { statuses, options } = listener();
      const sink = JetStreamSink.newWithPipeline(TrackedSource.from(numbered(5)), nats.url, "a", options);
      await until(() => expect(statuses).toHaveLength(2));
      await nats.manager.streams.update("a", { max_msgs: 100 });
      await until(() => expect(sink.stats().processed).toBe(5));
      await sink.done;
      const messages = await nats.messages("a");
      expect(messages.map((message) => message.string()).sort()).toEqual(numbered(5));
      for (const { header } of messages) expect(header.get("Nats-Msg-Id")).toMatch(/^[\w-]{16}\.\d+$/);
      expect(statuses).toEqual(["ready", expect.stringContaining("raise the stream's limit"), "ready"]);
    });

    test("a refused message keeps a user's id, and is acked only once it is stored", async () => {
      const stream = { ...FULL_AT_ONE, duplicate_window: 1e9 };
      await using cluster = await clusterWith(stream, { program: NEWER_NATS });
      await using nats = await inspect(cluster.leader.url);
      const { statuses, options } = listener();
      const source = TrackedSource.from(["one", "two"]);
      const sink = JetStreamSink.newWithPipeline(source, nats.url, "a", { ...options, id: (item) => item });
      await until(() => expect(statuses).toHaveLength(2));
      await nats.manager.streams.update("a", { max_msgs: 100 });
      await sink.done;
      const ids = (await nats.messages("a")).map(({ header }) => header.get("Nats-Msg-Id"));
      expect([ids, source.outcomes]).toEqual([
        ["one", "two"],
        [["ack"], ["ack"]],
      ]);
    });
  });
});
