// Streams, groups and limits that an operator has set.
import { installed } from "@gopipes/test-support/installed";
import {
  inspect,
  MINOR_VERSION,
  NEWER_NATS,
  numbered,
  ownServer,
  sharedServer,
} from "@gopipes/test-support/nats";
import { until } from "@gopipes/test-support/until";
import { collect, feed, run } from "@gopipes/testing";
import { AckPolicy, RetentionPolicy, StorageType } from "@nats-io/jetstream";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { codeMayPass } from "../src/codes.js";
import { JetStreamSink, JetStreamSource } from "../src/index.js";
import { faultForNewGroup, faultForSink, faultOfGroup, riskForSink } from "../src/settings.js";
import { listener, textOf } from "./reports.js";

const GROUP = { durable_name: "gopipes", ack_policy: AckPolicy.Explicit };
const account = (settings: string) => `accounts { A { ${settings}, users: [{ user: a }] } }\nno_auth_user: a`;

/** How a pipe fails, or "ready" if it starts. */
async function startOf(Pipe: typeof JetStreamSink | typeof JetStreamSource, url: string, subject: string) {
  const { statuses, options } = listener();
  const pipe = Pipe.new(url, subject, options);
  pipe.done.catch((error: Error) => statuses.push(error.message));
  await until(() => expect(statuses).not.toEqual([]));
  await pipe.abort().catch(() => {});
  return statuses[0];
}

function warnings() {
  const spy = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  onTestFinished(() => spy.mockRestore());
  return () => spy.mock.calls.map(([text]) => text);
}

describe.runIf(installed("nats-server"))("an operator's settings", () => {
  const nats = sharedServer();

  test.each([{ headers_only: true }, { ack_wait: 30_000 }])("a group with %j is refused", async (config) => {
    const subject = await nats.streamWith(["one"]);
    await nats.addGroup(subject, { ...GROUP, ...config });
    const refusal = new RegExp(`${Object.keys(config)[0]}.*choose another group`);
    expect(await startOf(JetStreamSource, nats.url, subject)).toMatch(refusal);
    expect(await nats.group(subject)).toMatchObject({ num_pending: 1 });
  });

  test.runIf(MINOR_VERSION >= 11)("a group with a priority policy is refused", async () => {
    const subject = await nats.streamWith([]);
    await nats.addGroup(subject, {
      ...GROUP,
      priority_policy: "overflow",
      priority_groups: ["a"],
    });
    expect(await startOf(JetStreamSource, nats.url, subject)).toContain("has priority_policy: overflow");
  });

  test.each<[string, object]>([
    ["has no_ack", { no_ack: true }],
    ["is sealed", { sealed: true }],
  ])("a sink refuses a stream that %s", async (why, config) => {
    const subject = await nats.streamWith([]);
    await nats.manager.streams.update((await nats.streamOf(subject))!, config);
    expect(await startOf(JetStreamSink, nats.url, subject)).toContain(why);
    expect(await startOf(JetStreamSource, nats.url, subject)).toBe("ready");
  });

  test("a second group on a work queue is refused, with what to do", async () => {
    const subject = await nats.streamWith([], { retention: RetentionPolicy.Workqueue });
    await nats.addGroup(subject, { ...GROUP, durable_name: "first", filter_subject: subject });
    expect(await startOf(JetStreamSource, nats.url, subject)).toContain("join that group");
  });

  test("a setting that can lose messages gives a warning", async () => {
    const warned = warnings();
    const subject = await nats.streamWith([], { storage: StorageType.Memory });
    await nats.addGroup(subject, { ...GROUP, max_deliver: 2 });
    expect(await startOf(JetStreamSink, nats.url, subject)).toBe("ready");
    expect(await startOf(JetStreamSource, nats.url, subject)).toBe("ready");
    expect(warned()).toEqual([
      expect.stringContaining("storage: memory"),
      expect.stringContaining("max_deliver: 2"),
    ]);
  });

  test("a source whose pulls are all refused does not call itself ready at each try", async () => {
    const subject = await nats.streamWith(["x".repeat(2000)]);
    await nats.addGroup(subject, { ...GROUP, max_bytes: 1000 });
    const pulls = nats.connection.subscribe(`$JS.API.CONSUMER.MSG.NEXT.${await nats.streamOf(subject)}.*`, {
      callback() {},
    });
    const { statuses, options } = listener();
    await using source = JetStreamSource.new(nats.url, subject, options);
    await until(() => expect(pulls.getReceived()).toBeGreaterThan(3));
    const refusal = expect.stringContaining("raise the group's max_bytes");
    expect(statuses).toEqual(["ready", refusal, "ready", refusal]);

    await nats.manager.consumers.delete((await nats.streamOf(subject))!, "gopipes");
    expect(await collect(source, 1)).toHaveLength(1);
    expect(statuses.at(-1)).toBe("ready");
  });

  test.each([
    ["", 120e9],
    ["jetstream { limits { duplicate_window: 60s, max_ack_pending: 5, max_request_batch: 3 } }", 60e9],
  ])("a new stream and group keep to the server's limits: %j", async (config, window) => {
    const { url } = await ownServer({ config });
    await run(JetStreamSink.new(url, "a"), numbered(10));
    await using source = JetStreamSource.new(url, "a");
    expect((await collect(source, 10)).map(textOf)).toEqual(numbered(10));
    await using own = await inspect(url);
    expect((await own.manager.streams.info("a")).config.duplicate_window).toBe(window);
  });

  test.each([
    [account("jetstream { max_bytes_required: true }"), "make the stream yourself, with max_bytes"],
    [account("jetstream { max_streams: 1 }"), "raise the account's max_streams"],
    [
      account("jetstream: disabled").replace("{ A", "{ B { jetstream: enabled }, A"),
      "enable it in the account's",
    ],
  ])("a limit that allows no stream fails the pipe, with what to do: %j", async (config, advice) => {
    const { url } = await ownServer({ config });
    await startOf(JetStreamSink, url, "first");
    await expect(JetStreamSink.new(url, "a").done).rejects.toThrow(advice);
  });

  test("while another stream has reserved all the storage, a sink waits", async () => {
    const { url } = await ownServer({ config: account("jetstream { max_file: 1MB }") });
    await using own = await inspect(url);
    await own.manager.streams.add({ name: "other", max_bytes: 2 ** 20 });
    const { statuses, options } = listener();
    const sink = JetStreamSink.new(url, "a", options);
    await feed(sink, ["one"]);
    await Promise.race([sink.done, until(() => expect(statuses[0]).toContain("raise the storage limit"))]);
    await own.manager.streams.delete("other");
    await sink.close();
    expect(await own.stored("a")).toEqual(["one"]);
  });

  test.each([JetStreamSink, JetStreamSource])("a subscription that is refused is reported", async (Pipe) => {
    const { url } = await ownServer({ config: "max_subscriptions: 1" });
    const { statuses, options } = listener();
    const pipe = Pipe.new(url, "a", options);
    await until(() => expect(statuses[1]).toMatch(/maximum subscriptions/i));
    await pipe.abort();
  });
});

describe.runIf(installed(NEWER_NATS))("the settings of 2.10", () => {
  const nats = sharedServer({ program: NEWER_NATS });

  test.each([
    [[".other"], "(filter_subjects)"],
    [["", ".other"], "(filter_subjects)"],
    [[""], "ready"],
  ])("a group's filter_subjects must be the subject alone: %j", async (ends, start) => {
    const subject = await nats.streamWith([]);
    await nats.addGroup(subject, { ...GROUP, filter_subjects: ends.map((end) => subject + end) });
    expect(await startOf(JetStreamSource, nats.url, subject)).toContain(start);
  });

  test("no group is made for a subject that the stream stores as another", async () => {
    const subject = await nats.streamWith(["one"], { subject_transform: { src: ">", dest: "kept.>" } });
    expect(await startOf(JetStreamSource, nats.url, subject)).toMatch(/subject_transform.*with no filter/);
    await nats.addGroup(subject, GROUP);
    await using source = JetStreamSource.new(nats.url, subject);
    expect((await collect(source, 1)).map(textOf)).toEqual(["one"]);
  });
});

test.each([
  ["a.*", "b.{{wildcard(1)}}", "a.x", true],
  ["", "b.>", "a.>", true],
  ["a.x", "a.x.y", "a.x", true],
  ["a.*", "a.{{partition(3,1)}}.$1", "a.>", false],
  ["a.*", "{{wildcard(1)}}.a", "a.a", false],
  ["a.x", "b", "a.*", false],
  ["a.*", "b.$1", "a.>", false],
  ["c.>", "b.>", "a.x", false],
])("whether a transform from %j to %j takes all of %j away: %j", (src, dest, subject, away) => {
  expect(faultForNewGroup({ subject_transform: { src, dest } }, subject) !== undefined).toBe(away);
});

test("the settings of 2.11 and later are judged by name", () => {
  expect(faultOfGroup({ ...GROUP, priority_policy: "pinned_client" }, "a")).toContain(
    "priority_policy: pinned_client",
  );
  expect(faultOfGroup({ ...GROUP, priority_policy: "none" }, "a")).toBeUndefined();
  expect(faultForSink({ allow_msg_counter: true })).toContain("allow_msg_counter");
  expect(riskForSink({ persist_mode: "async" })).toContain("persist_mode");
});

test.each([
  ["no suitable peers", 10_005, 400, true],
  ["stream not found", 10_059, 404, true],
  ["too many requests", 10_167, 429, true],
  ["consumer is offline", 10_119, 500, true],
  ["invalid configuration", 10_052, 500, false],
  ["maximum consumers", 10_026, 400, false],
])("whether %j may pass", (_, code, status, passes) => {
  expect(codeMayPass(code, status)).toBe(passes);
});
