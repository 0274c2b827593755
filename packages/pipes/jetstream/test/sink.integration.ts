import { installed } from "@gopipes/test-support/installed";
import { inspect, newSubject, numbered, ownServer, sharedServer, storedOn } from "@gopipes/test-support/nats";
import { until } from "@gopipes/test-support/until";
import { feed, run, TrackedSource, VirtualClock } from "@gopipes/testing";
import { DiscardPolicy } from "@nats-io/jetstream";
import { describe, expect, test } from "vitest";
import { JetStreamSink } from "../src/index.js";
import { listener } from "./reports.js";

/** What the id adds to a message, when it is one character long. */
const HEADER = "NATS/1.0\r\nNats-Msg-Id: 1\r\n\r\n".length;

describe.runIf(installed("nats-server"))("JetStreamSink", () => {
  const nats = sharedServer();

  test("it stores text, bytes and data, and drops any other item", async () => {
    const [subject, { drops, options }] = [newSubject(), listener()];
    const items = ["é", Buffer.from("b"), 5 as never, { data: Buffer.from("c") }];
    await run(JetStreamSink.new(nats.url, subject, options), items);
    expect(await nats.stored(subject)).toEqual(["é", "b", "c"]);
    expect(drops).toEqual([[5, "error", expect.stringContaining("a string, a Uint8Array")]]);
  });

  test("sinks that start together make one stream, and equal items are all stored", async () => {
    const subject = newSubject();
    await Promise.all([1, 2, 3].map(() => run(JetStreamSink.new(nats.url, subject), ["same", "same"])));
    expect(await nats.stored(subject)).toEqual(Array(6).fill("same"));
  });

  test("a stream that covers the subject is used as it is", async () => {
    const subject = await nats.streamWith([], { max_msgs: 99 });
    await run(JetStreamSink.new(nats.url, `${subject}.web`), ["one"]);
    expect(await nats.stored(subject)).toEqual(["one"]);
    expect((await nats.manager.streams.info((await nats.streamOf(subject))!)).config.max_msgs).toBe(99);
  });

  test("a stream that is deleted is made again", async () => {
    const subject = newSubject();
    const sink = JetStreamSink.new(nats.url, subject, listener().options);
    await feed(sink, ["before"]);
    await until(() => expect(sink.stats().processed).toBe(1));
    await nats.manager.streams.delete((await nats.streamOf(subject))!);
    await run(sink, ["after"]);
    expect(await nats.stored(subject)).toEqual(["after"]);
  });

  test("an id that would break the header drops its item", async () => {
    const [subject, { drops, options }] = [newSubject(), listener()];
    const bad = ["a\r\nNats-Rollup: all", "", " a"];
    await run(JetStreamSink.new<string>(nats.url, subject, { ...options, id: (item) => item }), [
      ...bad,
      "a",
    ]);
    expect(drops.map(([item, reason]) => [item, reason])).toEqual(bad.map((item) => [item, "error"]));
    expect(await nats.stored(subject)).toEqual(["a"]);
  });

  test.each([
    ["the server's max_payload", {}, 2 ** 20],
    ["message size exceeds maximum", { max_msg_size: 200 }, 200],
  ])("one byte over the limit is rejected, and blocks nothing: %s", async (cause, config, limit) => {
    const [subject, { drops, options }] = [await nats.streamWith([], config), listener()];
    const source = TrackedSource.from(["1".repeat(limit - HEADER + 1), "2".repeat(limit - HEADER), "3"]);
    await JetStreamSink.newWithPipeline(source, nats.url, subject, { ...options, id: (item) => item[0]! })
      .done;
    expect(source.outcomes).toEqual([["reject"], ["ack"], ["ack"]]);
    expect(drops.map(([, ...why]) => why)).toEqual([["too-large", expect.stringContaining(cause)]]);
  });

  test.each([DiscardPolicy.New, DiscardPolicy.Old])(
    "a message larger than its whole stream is rejected, with discard %s",
    async (discard) => {
      const subject = await nats.streamWith(["kept"], { max_bytes: 1000, discard });
      const { drops, options } = listener();
      await run(JetStreamSink.new(nats.url, subject, options), ["x".repeat(1000), "next"]);
      expect(drops.map(([, ...why]) => why)).toEqual([["too-large", expect.stringContaining("max_bytes")]]);
      expect(await nats.stored(subject)).toEqual(["kept", "next"]);
    },
  );

  test("a message that the server would store and never read back is rejected", async () => {
    const server = await ownServer({ config: "max_payload: 40MB" });
    const { drops, options } = listener();
    await run(JetStreamSink.new(server.url, "a", options), [new Uint8Array(32 * 2 ** 20), "next"]);
    expect(drops.map(([, ...why]) => why)).toEqual([["too-large", expect.stringContaining("store")]]);
    expect(await storedOn(server, "a")).toEqual(["next"]);
  });

  test("a full stream holds the chain back until it has room", async () => {
    const subject = await nats.streamWith([], { max_msgs: 2, discard: DiscardPolicy.New });
    const { statuses, options } = listener();
    const source = TrackedSource.from(numbered(5));
    const sink = JetStreamSink.newWithPipeline(source, nats.url, subject, { ...options, window: 2 });
    await until(() => expect(sink.stats()).toMatchObject({ processed: 2, held: 2, waitingOn: "server" }));
    expect(source.outcomes).toEqual([["ack"], ["ack"], [], []]);
    await nats.manager.streams.update((await nats.streamOf(subject))!, { max_msgs: 5 });
    await sink.done;
    expect((await nats.stored(subject)).sort()).toEqual(numbered(5));
    expect(statuses).toEqual(["ready", expect.stringContaining("maximum messages exceeded"), "ready"]);
  });

  test.each([
    ["the server", "jetstream { max_file_store: 10KB }"],
    ["the account", "accounts { A { jetstream { max_file: 10KB }, users: [{ user: a }] } }\nno_auth_user: a"],
  ])(
    "when the storage of %s is full, it says what to do, and goes on once that is done",
    async (who, config) => {
      const server = await ownServer({ config });
      const { statuses, options } = listener();
      const items = numbered(15).map((item) => item.padEnd(1000));
      const sink = JetStreamSink.newWithPipeline(TrackedSource.from(items), server.url, "a", {
        ...options,
        window: 1,
      });
      await until(() => expect(statuses).toHaveLength(2));
      expect(statuses[1]).toContain(
        `the storage of ${who} is full; raise its limit, or give the stream a max_age`,
      );
      await using own = await inspect(server.url);
      const before = await own.stored("a");
      await own.manager.streams.purge("a");
      await sink.done;
      expect([...before, ...(await own.stored("a"))]).toEqual(items);
    },
  );

  test("a duplicate that has no place in the stream is not taken for stored", async () => {
    // A cluster of version 2.10 can answer so for a message that its leader has heard of, and then lost.
    const subject = await nats.streamWith([]);
    const { statuses, options } = listener();
    const sink = JetStreamSink.new<string>(nats.url, subject, { ...options, id: (item) => item });
    await until(() => expect(statuses).toEqual(["ready"]));
    await nats.manager.streams.update((await nats.streamOf(subject))!, { no_ack: true });
    const answers = [0, 0, 7].map((seq) => JSON.stringify({ stream: "S", seq, duplicate: true }));
    const cluster = nats.connection.subscribe(subject, {
      callback: (_, message) => void message.respond(answers.shift()),
    });
    await nats.connection.flush();
    await run(sink, ["one"]);
    expect([cluster.getReceived(), sink.stats().processed]).toEqual([3, 1]);
  });

  test.each(["{}", '{"stream":"S"}'])("a plain subscriber's %s is not taken for an ack", async (answer) => {
    const subject = await nats.streamWith(["full"], { max_msgs: 1, discard: DiscardPolicy.New });
    const echo = nats.connection.subscribe(subject, {
      callback: (_, message) => void message.respond(answer),
    });
    await nats.connection.flush();
    const sink = JetStreamSink.new(nats.url, subject, listener().options);
    await feed(sink, ["one"]);
    await until(() => expect(echo.getReceived()).toBeGreaterThan(1));
    expect((await sink.abort()).undelivered).toBe(1);
  });

  test("through a crash of the server, every item is stored once and in order", async () => {
    const server = await ownServer();
    const items = numbered(3000);
    const sink = JetStreamSink.new(server.url, "a", listener().options);
    await feed(sink, items.slice(0, 2000));
    const rest = run(sink, items.slice(2000));
    await server.stop();
    await server.start();
    await rest;
    expect(await storedOn(server, "a")).toEqual(items);
    expect(sink.stats()).toMatchObject({ processed: 3000, dropped: 0 });
  });

  test("an item that comes again with its id is a duplicate, even after a crash of the server", async () => {
    const server = await ownServer();
    const { drops, options } = listener();
    const publish = (...items: string[]) =>
      run(JetStreamSink.new<string>(server.url, "a", { ...options, id: (item) => item }), items);
    await publish("one");
    await server.stop();
    await server.start();
    await publish("one", "two");
    expect(await storedOn(server, "a")).toEqual(["one", "two"]);
    expect(drops).toEqual([["one", "duplicate", undefined]]);
  });

  test("while the server is away it holds its window, and at the deadline naks it", async () => {
    const server = await ownServer();
    await server.stop();
    const { statuses, options } = listener();
    const source = TrackedSource.from(numbered(10));
    const sink = JetStreamSink.newWithPipeline(source, server.url, "a", { ...options, window: 3 });
    await until(() => expect(statuses).toEqual([`NATS at ${server.url}: the connection was refused`]));
    expect(sink.stats()).toMatchObject({ held: 3, waitingOn: "server" });
    expect((await sink.close({ timeout: 10 })).undelivered).toBe(3);
    expect(source.outcomes).toEqual([["nak"], ["nak"], ["nak"]]);
  });

  test("of several servers, it takes the one that answers", async () => {
    const away = await ownServer();
    await away.stop();
    const subject = newSubject();
    await run(JetStreamSink.new(`${away.url}, ${nats.url}`, subject, listener().options), ["one"]);
    expect(await nats.stored(subject)).toEqual(["one"]);
  });

  /** A sink with more on its way to a frozen server than the sockets' buffers take. */
  async function stalled() {
    const server = await ownServer({ config: "max_payload: 32MB" });
    const [clock, { statuses, options }] = [new VirtualClock(), listener()];
    const sink = JetStreamSink.new(server.url, "a", { ...options, clock });
    await until(() => expect(statuses).toEqual(["ready"]));
    server.signal("SIGSTOP");
    await feed(sink, [new Uint8Array(1), new Uint8Array(24e6)]);
    return { server, clock, statuses, sink };
  }

  test("it hangs up on a frozen server, and what it sends again is stored once", async () => {
    const { server, clock, statuses, sink } = await stalled();
    await clock.advance(20_000);
    await until(() => expect(statuses[1]).toContain("the server does not answer"));
    server.signal("SIGCONT");
    await clock.advance(2000);
    await sink.close();
    expect(sink.stats()).toMatchObject({ processed: 2, dropped: 0 });
    await using own = await inspect(server.url);
    expect((await own.manager.streams.info("a")).state.messages).toBe(2);
  });

  test("abort() does not wait for a frozen server", async () => {
    const { sink } = await stalled();
    expect((await sink.abort()).undelivered).toBe(2);
  });

  test("a server without JetStream fails the pipe, and the error says what to do", async () => {
    const { url } = await ownServer({ jetstream: false });
    await expect(JetStreamSink.new(url, "a").done).rejects.toThrow("start nats-server with -js");
  });
});
