// A pipe ends in bounded time, whatever has become of its server, its stream or its group.
import { once } from "node:events";
import { installed } from "@gopipes/test-support/installed";
import { inspect, ownServer } from "@gopipes/test-support/nats";
import { until } from "@gopipes/test-support/until";
import { collect, feed, run } from "@gopipes/testing";
import { connect } from "@nats-io/transport-node";
import { describe, expect, test } from "vitest";
import { JetStreamSink, JetStreamSource } from "../src/index.js";
import { listener, textOf } from "./reports.js";

describe.runIf(installed("nats-server"))("stopping", () => {
  test.each([JetStreamSink, JetStreamSource])("close() ends a dial to a frozen server", async (Pipe) => {
    const server = await ownServer();
    server.signal("SIGSTOP");
    const { statuses, options } = listener();
    expect((await Pipe.new(server.url, "a", options).close()).undelivered).toBe(0);
    expect(statuses).toEqual([]);
  });

  test.each([JetStreamSink, JetStreamSource])(
    "close() ends the wait for an answer about the stream",
    async (Pipe) => {
      const { url } = await ownServer({ jetstream: false });
      await using silent = await silentJetStream(url);
      const { statuses, options } = listener();
      const pipe = Pipe.new(url, "a", options);
      await until(() => expect(silent.requests.getReceived()).toBe(1));
      await pipe.close();
      expect(statuses).toEqual([]);
    },
  );

  test("a sink whose stream is deleted stores what it holds before it ends", async () => {
    const { url } = await ownServer();
    await using nats = await inspect(url);
    const { statuses, options } = listener();
    const sink = JetStreamSink.new(url, "a", options);
    await until(() => expect(statuses).toEqual(["ready"]));
    await nats.manager.streams.delete("a");
    await feed(sink, ["one"]);
    expect((await sink.close()).undelivered).toBe(0);
    expect(await nats.stored("a")).toEqual(["one"]);
  });

  test("a group that is deleted is made again, from the oldest message", async () => {
    const { url } = await ownServer();
    await using nats = await inspect(url);
    await run(JetStreamSink.new(url, "a"), ["one"]);
    await using source = JetStreamSource.new(url, "a", listener().options);
    const first = await collect(source, 1);
    await until(async () =>
      expect(await nats.group("a")).toMatchObject({ num_ack_pending: 0, num_waiting: 1 }),
    );
    await nats.manager.consumers.delete("a", "gopipes");
    expect([...first, ...(await collect(source, 1))].map(textOf)).toEqual(["one", "one"]);
  });

  test.each(["gone", "without the group"])(
    "a source ends, and warns of lost acks, with a server that is %s",
    async (state) => {
      const server = await ownServer();
      await using nats = await inspect(server.url, { reconnect: false });
      await run(JetStreamSink.new(server.url, "a"), ["one", "two", "three"]);
      const source = JetStreamSource.new(server.url, "a", { ...listener().options, prefetch: 1 });
      await collect(source, 1);
      await until(async () =>
        expect(await nats.group("a")).toMatchObject({ num_ack_pending: 1, delivered: { stream_seq: 2 } }),
      );
      if (state === "gone") await server.stop();
      else await nats.manager.consumers.delete("a", "gopipes");
      const warned = once(process, "warning");
      await source.close();
      expect(await warned).toMatchObject([{ code: "GOPIPES_NATS_AWAY" }]);
    },
  );
});

/** Takes JetStream's requests, and answers none. */
async function silentJetStream(url: string) {
  const connection = await connect({ servers: url });
  const requests = connection.subscribe("$JS.API.>", { callback() {} });
  await connection.flush();
  return { requests, [Symbol.asyncDispose]: () => connection.close() };
}
