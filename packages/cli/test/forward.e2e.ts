import { readFileSync } from "node:fs";
import type { Pipeline } from "@gopipes/core";
import { datagramsLike } from "@gopipes/test-support/datagrams";
import { canMakeNetworks, twoHosts } from "@gopipes/test-support/network";
import { freePort } from "@gopipes/test-support/servers";
import { summaryOf } from "@gopipes/test-support/summary";
import { conformance } from "@gopipes/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { DatagramSink } from "../src/outputs/datagram-sink.js";
import { eventsIn, gopipes, ingest, launch, MAIN, moduleOf, numbered, tempPath } from "./command.js";
import { tcpPeer, timesSaid, udpPeer } from "./forward.js";

const SYSLOG = "<29>1 2025-09-08T10:20:30.5Z nas smbd 31 - - up\nand running";
const messagesIn = (lines: string[]) => lines.map((line) => JSON.parse(line).message);

describe("--to tcp://", () => {
  test.each([[[]], [["--workers", "2"]]])(
    "each format has its framing, beside a file, with %j",
    async (flags) => {
      const [json, counted, newline, statsd] = await Promise.all([
        tcpPeer(),
        tcpPeer(),
        tcpPeer(),
        tcpPeer(),
      ]);
      const out = tempPath("out.jsonl");
      const urls = [
        json.url,
        `${counted.url}?format=syslog`,
        `${newline.url}?format=syslog&framing=newline`,
        `${statsd.url}?format=statsd`,
      ];
      const service = await ingest([...flags, "--out", out, ...urls.flatMap((url) => ["--to", url])]);
      await service.send(SYSLOG, "jobs;dc=a,b:1|c", "404 errors:1|c", "9 <a:1|c");
      await json.lines(4);
      const { code, stderr } = await service.stop();

      expect(json.text()).toBe(readFileSync(out, "latin1"));
      expect(counted.text()).toContain(`${SYSLOG.length} ${SYSLOG}`);
      expect(await newline.lines(4)).toContain(SYSLOG.replace("\n", "#012"));
      expect(statsd.text()).toBe("jobs;dc=a,b:1|c\n404 errors:1|c\n 9 <a:1|c\n");
      expect(stderr).toContain(`to ${statsd.url}: written 3, dropped 1 (filtered 1)`);
      expect(stderr).not.toContain("warning");
      expect(code).toBe(0);
    },
  );

  test("whatever is decoded is one frame in each framing, and a second gopipes reads the same", async () => {
    const [near, far] = [tempPath("near.jsonl"), tempPath("far.jsonl")];
    const [lines, url] = [await tcpPeer(), `tcp://127.0.0.1:${await freePort()}`];
    const second = await ingest(["--from", url, "--out", far]);
    const to = ["--to", `${url}?format=syslog`, "--to", `${lines.url}?format=syslog&framing=newline`];
    const first = await ingest(["--out", near, ...to]);
    for (const datagram of fc.sample(datagramsLike(), { seed: 16, numRuns: 200 }))
      await first.send(datagram as never);
    expect((await first.stop()).code).toBe(0);
    await second.stop();

    const [sent, read] = [eventsIn(near), eventsIn(far)];
    await lines.lines(sent.length);
    expect(sent.length).toBeGreaterThanOrEqual(200);
    expect(read).toMatchObject(
      sent.map(({ receivedAt, source: _source, raw: _raw, format, ...fields }) => ({
        timestamp: receivedAt,
        hostname: "127.0.0.1",
        ...(format === "syslog" || format === "text" ? fields : {}),
      })),
    );
  });

  test("any value of --pipeline is a syslog message, and what cannot be written goes to --rejects", async () => {
    const [peer, rejects] = [await tcpPeer(), tempPath("rejects.jsonl")];
    const stages =
      moduleOf(`export default (events) => ConverterPipe.newWithPipeline(events, ({ message }) => {
      const loop = { message };
      return { word: "up", list: [1], huge: "x".repeat(2 ** 20), loop: Object.assign(loop, { loop }) }[message];
    });`);
    const to = `${peer.url}?format=syslog&framing=newline`;
    const service = await ingest(["--to", to, "--pipeline", stages, "--rejects", rejects]);
    await service.send("word", "loop", "huge", "list");
    expect(await peer.lines(2)).toEqual(["<13>1 - - - - - - up", "<13>1 - - - - - - [1]"]);
    expect(summaryOf((await service.stop()).stderr)).toMatchObject({ written: 2, droppedBy: { error: 2 } });
    expect(eventsIn(rejects)).toEqual([
      {
        rejected: expect.stringContaining("must not contain itself"),
        message: expect.stringContaining("loop"),
      },
      { rejected: expect.stringContaining("at most 1048576 bytes"), message: expect.stringContaining("xxx") },
    ]);
  });

  test("neither line of a gauge that is set below zero passes for a counted frame", async () => {
    const peer = await tcpPeer();
    const stages = moduleOf(
      "export default (events) => ConverterPipe.newWithPipeline(events, (e) => ({ ...e, delta: false }));",
    );
    const service = await ingest(["--to", `${peer.url}?format=statsd`, "--pipeline", stages]);
    await service.send("9 <a:-1|g");
    expect(await peer.lines(2)).toEqual([" 9 <a:0|g", " 9 <a:-1|g"]);
  });

  test("a stop while the peer is away is prompt, and counts what is undelivered", async () => {
    const url = `tcp://127.0.0.1:${await freePort()}`;
    const service = await ingest(["--to", url, "--shutdown-timeout", "300ms"]);
    await service.send(...numbered(3));
    const { code, stderr } = await service.stop();
    expect(timesSaid(stderr, `waiting for ${url}: the connection was refused`)).toBe(1);
    expect([code, summaryOf(stderr).droppedBy]).toEqual([1, { aborted: 3 }]);
  });

  test("behind --spool, such a stop leaves the events for the next run", async () => {
    const port = await freePort();
    const flags = ["--to", `tcp://127.0.0.1:${port}`, "--spool", tempPath("spool")];
    const first = await ingest([...flags, "--shutdown-timeout", "1s"]);
    await first.send(...numbered(30));
    expect(await first.stop()).toMatchObject({ code: 0, stderr: expect.stringContaining("next run 30") });
    const peer = await tcpPeer(port);
    await ingest(flags);
    expect(messagesIn(await peer.lines(30))).toEqual(numbered(30));
  });

  test("with --reliable, a sender has its ack only once the peer has come", async () => {
    const port = await freePort();
    const service = await ingest(["--reliable", "--to", `tcp://127.0.0.1:${port}`]);
    const send = (...flags: string[]) => {
      const sender = gopipes(["send", "--reliable", "--to", `127.0.0.1:${service.port}`, ...flags]);
      sender.child.stdin!.end("one\n");
      return sender.ended;
    };
    expect((await send("--ack-timeout", "300ms")).code).toBe(1);
    const peer = await tcpPeer(port);
    expect((await send()).code).toBe(0);
    expect(messagesIn(await peer.lines(2))).toEqual(["one", "one"]);
  });
});

describe("--to udp://", () => {
  let shared: Awaited<ReturnType<typeof udpPeer>>;

  test.each(
    conformance({
      create(prev: Pipeline<string>, options) {
        shared.heard.length = 0;
        const address = { host: "127.0.0.1", port: Number(new URL(shared.url).port) };
        return DatagramSink.newWithPipeline(prev, address, { ...options, onStatus() {}, onRefused() {} });
      },
      item: (index) => `item ${index}`,
      written: (sink) => shared.datagrams(sink.stats().processed),
      holds: 256,
      badItem: "x".repeat(70_000),
    }),
  )("its sink keeps $name", async ({ run }) => {
    shared = await udpPeer();
    await run();
  });

  test("each event is a datagram, replies count for nothing, and one that is too large goes to --rejects", async () => {
    const [peer, rejects] = [await udpPeer(), tempPath("rejects.jsonl")];
    const service = await ingest(["--to", peer.url, "--rejects", rejects, "--spool", tempPath("spool")]);
    await service.send("\u0001".repeat(20_000), ...numbered(20));
    expect(messagesIn(await peer.datagrams(20))).toEqual(numbered(20));
    const { code, stderr } = await service.stop();
    expect(stderr).toContain(`to ${peer.url}: written 20, dropped 1 (too-large 1)`);
    expect(eventsIn(rejects)).toMatchObject([{ rejected: expect.stringContaining("at most 65507 bytes") }]);
    expect(code).toBe(0);
  });

  test("a second gopipes reads the same syslog and StatsD", async () => {
    const [near, far] = [tempPath("near.jsonl"), await ingest()];
    const to = (format: string) => ["--to", `udp://127.0.0.1:${far.port}?format=${format}`];
    const service = await ingest(["--out", near, ...to("syslog"), ...to("statsd")]);
    await service.send('<29>1 2025-09-08T10:20:30Z n\u0001s smbd - - [a b="c"] up', "wait;dc=a,b:8|ms|@0.5");
    await far.printed(3);
    await service.stop();
    const { stdout } = await far.stop();
    for (const line of readFileSync(near, "utf8").trim().split("\n"))
      expect(stdout).toContain(line.slice(line.indexOf('"format"')));
  });

  test("a port that refuses is said once, and gets what comes after it opens", async () => {
    const port = await freePort();
    const service = await ingest(["--to", `udp://127.0.0.1:${port}`]);
    await service.send(...numbered(20));
    await service.said("refuses datagrams");
    const peer = await udpPeer(port);
    await service.send("late");
    expect(messagesIn(await peer.datagrams(1))).toEqual(["late"]);
    const { code, stderr } = await service.stop();
    expect([code, timesSaid(stderr, "refuses datagrams")]).toEqual([0, 1]);
  });

  describe.runIf(canMakeNetworks())("between two hosts", () => {
    /** A service on the first host, which gets its events from the second. */
    async function forwarding(urls: string[]) {
      const [near, far] = await twoHosts();
      const enter = [
        `--target=${near.pid}`,
        "--user",
        "--net",
        "--preserve-credentials",
        process.execPath,
        MAIN,
      ];
      const flags = ["--listen", "10.0.0.1:5514", "--shutdown-timeout", "300ms"];
      const service = launch("nsenter", [
        ...enter,
        "ingest",
        ...flags,
        ...urls.flatMap((url) => ["--to", url]),
      ]);
      await service.said("send it something");
      const sender = await far.open({ connect: "10.0.0.1:5514" });
      return { near, far, service, sender, stop: () => [near, far].forEach((host) => host.stop()) };
    }

    test("IPv6 and groups are reached, a route is waited for, and an unknown name ends nothing", async ({
      onTestFinished,
    }) => {
      const places = ["[fd00:0::2]:7001", "239.1.2.3:7002", "[ff02::77]:7003", "10.9.0.2:7004"];
      const options = ["", "&interface=eth1&ttl=2", "&interface=eth1", ""];
      const urls = places.map((place, n) => `udp://${place}?format=statsd${options[n]}`);
      const { near, far, service, sender, stop } = await forwarding([...urls, "udp://nowhere.invalid:1"]);
      onTestFinished(stop);
      far.ip("address add 10.9.0.2/32 dev eth0");
      const members = await Promise.all(
        places.map((listen, n) =>
          far.open({ listen, multicast: options[n] ? { interface: "eth1" } : undefined }),
        ),
      );
      await service.said("waiting for udp://10.9.0.2:7004: there is no route to that network");
      await sender.send("jobs:1|c");
      near.ip("route add 10.9.0.2 dev eth0");
      for (const member of members) expect(await member.textsUpTo("jobs:1|c")).toEqual(["jobs:1|c"]);
      await service.said("connected to udp://10.9.0.2:7004");
      await service.said("waiting for udp://nowhere.invalid:1: unknown host");
      expect(timesSaid((await service.stop()).stderr, "waiting for udp://nowhere.invalid")).toBe(1);
    });
  });
});
