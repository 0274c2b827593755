// What is on a server outlives a release. Never change what these tests expect; add to it.
import { GeneratorPipe } from "@gopipes/generator";
import { installed } from "@gopipes/test-support/installed";
import { sharedServer } from "@gopipes/test-support/nats";
import { collect } from "@gopipes/testing";
import { jetstream } from "@nats-io/jetstream";
import { headers } from "@nats-io/transport-node";
import { describe, expect, test } from "vitest";
import { JetStreamSink, JetStreamSource } from "../src/index.js";

describe.runIf(installed("nats-server"))("the stored format", () => {
  const nats = sharedServer();
  const publish = (subject: string, ...items: (string | Uint8Array)[]) =>
    JetStreamSink.newWithPipeline(GeneratorPipe.from(items), nats.url, subject).done;

  test("a message is the item's bytes, and one header with its id", async () => {
    await publish("format.one", "é\n", Uint8Array.of(0, 255), "");
    const messages = await nats.messages("format.one");
    expect(messages.map(({ data }) => Buffer.from(data).toString("hex"))).toEqual(["c3a90a", "00ff", ""]);
    expect(messages.map(({ header }) => [...header])).toEqual(
      [1, 2, 3].map((n) => [["Nats-Msg-Id", [expect.stringMatching(`^[\\w-]{16}\\.${n}$`)]]]),
    );
  });

  test("a message is read whatever headers it has, or none", async () => {
    const subject = await nats.streamWith(["bare"]);
    const other = headers(503, "No Responders");
    other.set("Trace", "1");
    await jetstream(nats.connection).publish(subject, "with an id", { msgID: "AAAAAAAAAAAAAAAA.1" });
    await jetstream(nats.connection).publish(subject, "", { headers: other });
    await using source = JetStreamSource.new(nats.url, subject);
    expect(await collect(source, 3)).toEqual(
      ["bare", "with an id", ""].map((text, n) => ({
        subject,
        data: Buffer.from(text),
        sequence: n + 1,
        deliveryCount: 1,
      })),
    );
  });

  test.each([
    ["gopipes.events", "gopipes_events"],
    ["gopipes_events", "gopipes_events__9dcf6e28"],
    ["Gopipes.Events", "Gopipes_Events__9d2f480d"],
    ["a/b.é", "a_b____18296424"],
  ])("the stream for %s is %s", async (subject, name) => {
    await publish(subject, "x");
    expect((await nats.manager.streams.info(name)).config).toMatchObject({
      subjects: [subject],
      storage: "file",
      retention: "limits",
      discard: "new",
      duplicate_window: 120e9,
      max_age: 0,
      max_bytes: -1,
      num_replicas: 1,
    });
  });

  test("a group is a durable pull consumer of its name, by default gopipes", async () => {
    await publish("format.group", "x");
    await using source = JetStreamSource.new(nats.url, "format.group");
    await collect(source, 1);
    expect((await nats.group("format.group", "gopipes")).config).toMatchObject({
      durable_name: "gopipes",
      filter_subject: "format.group",
      deliver_policy: "all",
      ack_policy: "explicit",
      ack_wait: 30e9,
      max_deliver: -1,
      max_ack_pending: -1,
    });
  });
});
