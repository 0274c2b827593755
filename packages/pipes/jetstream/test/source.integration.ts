import { setTimeout as delay } from "node:timers/promises";
import type { Delivery } from "@gopipes/core";
import { installed } from "@gopipes/test-support/installed";
import {
  inspect,
  NEWER_NATS,
  newSubject,
  numbered,
  ownServer,
  sharedServer,
} from "@gopipes/test-support/nats";
import { until } from "@gopipes/test-support/until";
import { collect, run, VirtualClock } from "@gopipes/testing";
import { AckPolicy } from "@nats-io/jetstream";
import { describe, expect, test } from "vitest";
import { type JetStreamMessage, JetStreamSink, JetStreamSource } from "../src/index.js";
import { listener, textOf } from "./reports.js";

const read = async (source: JetStreamSource, count: number) => (await collect(source, count)).map(textOf);

function taker(source: JetStreamSource) {
  const deliveries = source.deliveries();
  return async (): Promise<Delivery<JetStreamMessage>> => (await deliveries.next()).value;
}

describe.runIf(installed("nats-server"))("JetStreamSource", () => {
  const nats = sharedServer();
  const publish = (subject: string, items: string[], url = nats.url) =>
    run(JetStreamSink.new(url, subject), items);

  test("it makes the stream if it comes first, and reads more than it prefetches, in order", async () => {
    const [subject, { statuses, options }] = [newSubject(), listener()];
    await using source = JetStreamSource.new(nats.url, subject, { ...options, prefetch: 7 });
    await until(() => expect(statuses).toEqual(["ready"]));
    await publish(subject, numbered(100));
    expect(await read(source, 100)).toEqual(numbered(100));
  });

  test("a wildcard reads the subjects that it matches", async () => {
    const subject = await nats.streamWith(["not below"]);
    await publish(`${subject}.web`, ["one"]);
    await using source = JetStreamSource.new(nats.url, `${subject}.>`);
    expect(await source.outChan.receive()).toMatchObject({ subject: `${subject}.web`, sequence: 2 });
  });

  test("a group shares the messages, and another group gets them all", async () => {
    const subject = await nats.streamWith(numbered(40));
    const member = (group: string) => JetStreamSource.new(nats.url, subject, { group, prefetch: 2 });
    const [one, two, other] = [member("a"), member("a"), member("b")];
    const shared = (await Promise.all([read(one, 10), read(two, 10)])).flat();
    await one.close();
    shared.push(...(await read(two, 20)));
    expect(shared.sort()).toEqual(numbered(40).sort());
    expect(await read(other, 40)).toEqual(numbered(40));
    await Promise.all([two.close(), other.close()]);
  });

  test("with no reader it fetches no more than prefetch, or than about 16 MiB", async () => {
    for (const [texts, prefetch, fetched] of [
      [numbered(20), 5, 5],
      [Array<string>(30).fill("x".repeat(1e6)), 1024, 16],
    ] as const) {
      const subject = await nats.streamWith([]);
      await publish(subject, texts);
      await using source = JetStreamSource.new(nats.url, subject, { prefetch });
      await until(async () => expect((await nats.group(subject)).num_ack_pending).toBe(fetched));
      await delay(50);
      expect((await nats.group(subject)).num_ack_pending).toBe(fetched);
      expect(await collect(source, texts.length)).toHaveLength(texts.length);
    }
  });

  test("after a nak, the message comes again, and an acked or rejected one does not", async () => {
    const subject = await nats.streamWith(["ack", "reject", "nak"]);
    const source = JetStreamSource.new(nats.url, subject);
    const take = taker(source);
    (await take()).ack();
    (await take()).reject(new Error("no"));
    for (const deliveryCount of [1, 2, 3]) {
      const delivery = await take();
      expect(delivery.value).toMatchObject({ sequence: 3, deliveryCount });
      if (deliveryCount < 3) delivery.nak();
      else delivery.ack();
    }
    await source.close();
    expect(await nats.group(subject)).toMatchObject({ num_pending: 0, num_ack_pending: 0 });
  });

  test.each(["close", "abort"] as const)("%s() hands back at once what was not acked", async (end) => {
    const subject = await nats.streamWith(numbered(4));
    const first = JetStreamSource.new(nats.url, subject, { ackWait: 3_600_000 });
    const take = taker(first);
    (await take()).ack();
    const held = await take();
    await until(async () => expect((await nats.group(subject)).num_ack_pending).toBe(3));
    held.nak();
    await first[end]();
    await using second = JetStreamSource.new(nats.url, subject);
    expect((await read(second, 3)).sort()).toEqual(numbered(4).slice(1));
  });

  test("a member keeps a slow message by saying so, and a silent member loses it", async () => {
    const [subject, clock] = [await nats.streamWith(["slow"]), new VirtualClock()];
    const said: string[] = [];
    const acks = nats.connection.subscribe("$JS.ACK.>", {
      callback: (_, ack) => void said.push(ack.string()),
    });
    await nats.connection.flush();
    const slow = JetStreamSource.new(nats.url, subject, { clock, ackWait: 400, prefetch: 1, onDrop() {} });
    await taker(slow)();
    await clock.advance(200);
    await until(() => expect(said).toEqual(["+WPI"]));
    acks.unsubscribe();

    // Its clock now stands still.
    await using other = JetStreamSource.new(nats.url, subject);
    const again = await other.outChan.receive();
    expect([textOf(again), again.deliveryCount > 1]).toEqual(["slow", true]);
    expect(slow.stats().received).toBe(1);
    await slow.abort();
  });

  test.each(["SIGKILL", "SIGINT"] as const)(
    "after %s to the server, it sends the acks that it owes",
    async (signal) => {
      const server = await ownServer();
      await publish("a", ["before"], server.url);
      const { statuses, options } = listener();
      const source = JetStreamSource.new(server.url, "a", { ...options, ackWait: 3_600_000 });
      const take = taker(source);
      const before = await take();
      await server.stop(signal);
      await until(() => expect(source.stats().waitingOn).toBe("server"));
      before.ack();
      await server.start();
      await publish("a", ["after"], server.url);
      // A server that had not yet saved the group's state sends the first again.
      for (let text; text !== "after";) {
        const delivery = await take();
        text = textOf(delivery.value);
        delivery.ack();
      }
      await source.close();
      await using own = await inspect(server.url);
      expect(await own.group("a")).toMatchObject({ num_pending: 0, num_ack_pending: 0 });
      expect(statuses.at(-1)).toBe("ready");
    },
  );

  test("after its stream is made anew, an old ack does not settle a new message", async () => {
    const subject = newSubject();
    await publish(subject, ["old"]);
    const [clock, { statuses, options }] = [new VirtualClock(), listener()];
    const late = JetStreamSource.new(nats.url, subject, { ...options, clock });
    const old = await taker(late)();
    await nats.manager.streams.delete((await nats.streamOf(subject))!);
    await until(() => expect(statuses).toHaveLength(2));
    old.ack();

    await publish(subject, ["new"]);
    const other = JetStreamSource.new(nats.url, subject, listener().options);
    expect((await taker(other)()).value.sequence).toBe(old.value.sequence);
    await clock.advance(100);
    await until(() => expect(statuses[2]).toBe("ready"));
    await late.close();
    expect(await nats.group(subject)).toMatchObject({ num_ack_pending: 1 });
    await other.abort();
  });

  test("it hangs up on a frozen server, and goes on when that is back", async () => {
    const server = await ownServer();
    const [clock, { statuses, options }] = [new VirtualClock(), listener()];
    await using source = JetStreamSource.new(server.url, "a", { ...options, clock });
    await until(() => expect(statuses).toEqual(["ready"]));
    server.signal("SIGSTOP");
    await clock.advance(20_000);
    await until(() => expect(statuses[1]).toContain("the server does not answer"));
    server.signal("SIGCONT");
    await clock.advance(2000);
    await publish("a", ["one"], server.url);
    expect(await read(source, 1)).toEqual(["one"]);
  });

  test("when a pull runs out, it makes another on the same connection", async () => {
    const subject = await nats.streamWith([]);
    await nats.addGroup(subject, { durable_name: "brief", ack_policy: AckPolicy.Explicit, max_expires: 2e7 });
    const pulls = nats.connection.subscribe("$JS.API.CONSUMER.MSG.NEXT.*.brief", { callback() {} });
    const { statuses, options } = listener();
    await using source = JetStreamSource.new(nats.url, subject, { ...options, group: "brief" });
    await until(() => expect(pulls.getReceived()).toBeGreaterThan(2));
    await publish(subject, ["late"]);
    expect([await read(source, 1), statuses]).toEqual([["late"], ["ready"]]);
  });

  test("it keeps to the limits of an operator's consumer, and says when a message is beyond them", async () => {
    const subject = await nats.streamWith([...numbered(5), "x".repeat(2000)]);
    const limits = { max_batch: 2, max_bytes: 1000, max_expires: 1e9 };
    await nats.addGroup(subject, { durable_name: "gopipes", ack_policy: AckPolicy.Explicit, ...limits });
    const { statuses, options } = listener();
    await using source = JetStreamSource.new(nats.url, subject, options);
    expect(await read(source, 5)).toEqual(numbered(5));
    await until(() => expect(statuses[1]).toContain("Exceeds MaxBytes"));
  });

  test.each([
    ["is not a pull consumer with explicit acks", () => ({ ack_policy: AckPolicy.All })],
    ["is not a pull consumer with explicit acks", () => ({ deliver_subject: "elsewhere" })],
    ["reads", (subject: string) => ({ filter_subject: `${subject}.other` })],
  ])("a group that does not fit is refused: it %s", async (why, config) => {
    const subject = await nats.streamWith([]);
    await nats.addGroup(subject, { durable_name: "g", ack_policy: AckPolicy.Explicit, ...config(subject) });
    await expect(JetStreamSource.new(nats.url, subject, { group: "g" }).done).rejects.toThrow(why);
  });

  test("a subject that spans streams is refused", async () => {
    await Promise.all([publish("span.a", ["a"]), publish("span.b", ["b"])]);
    await expect(JetStreamSource.new(nats.url, "span.*").done).rejects.toThrow("spans several streams");
  });
});

test.runIf(installed(NEWER_NATS))("a server of 2.10 or later gets one pull at a time", async () => {
  const { url } = await ownServer({ program: NEWER_NATS });
  await using nats = await inspect(url);
  const subject = await nats.streamWith(numbered(500));
  await using source = JetStreamSource.new(url, subject, { prefetch: 1 });
  expect(await read(source, 200)).toEqual(numbered(200));
  await until(async () =>
    expect(await nats.group(subject)).toMatchObject({ num_ack_pending: 1, delivered: { stream_seq: 201 } }),
  );
});
