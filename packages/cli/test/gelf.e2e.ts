import { execSync } from "node:child_process";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { hostname } from "node:os";
import { deflateSync, gzipSync } from "node:zlib";
import { ReliableSender } from "@gopipes/reliable-udp";
import { chunksOf, gelf, noise } from "@gopipes/test-support/gelf";
import { installed } from "@gopipes/test-support/installed";
import { sharedServer } from "@gopipes/test-support/nats";
import { summaryOf } from "@gopipes/test-support/summary";
import { until } from "@gopipes/test-support/until";
import log from "gelf-pro";
import { describe, expect, onTestFinished, test } from "vitest";
import {
  caughtUp,
  eventsIn,
  gopipes,
  ingest,
  MAIN,
  messagesOf,
  moduleOf,
  numbered,
  parseLines,
  tempPath,
} from "./command.js";

async function senderTo({ port }: { port: number }, from = "127.0.0.1") {
  const socket = createSocket("udp4");
  onTestFinished(() => void socket.close());
  await once(socket.bind(0, from), "listening");
  return async (...datagrams: Uint8Array[]) => {
    for (const data of datagrams)
      await new Promise((resolve) => socket.send(data, port, "127.0.0.1", resolve));
  };
}

const inChunks = (message: string, id: number, count = 3) => chunksOf(gzipSync(gelf(message)), count, id);

// gelf-pro makes a function for each level as it loads, and leaves their types to its user.
type Level = (message: string | Error, ...rest: unknown[]) => void;
const levels = log as unknown as Record<"info" | "error" | "warning", Level>;

test.each(["auto", "gelf"])(
  "gelf-pro at its defaults is read as %s, in one datagram or many",
  async (format) => {
    const service = await ingest(["--format", format]);
    log.getAdapter().setOptions({ protocol: "udp4", host: "127.0.0.1", port: service.port });
    const error = new Error("no fuel");
    await new Promise((resolve) => levels.info("café", { user: { id: 7 } }, resolve));
    await new Promise((resolve) => levels.error(error, resolve));
    await new Promise((resolve) => levels.warning(noise(30_000), resolve));
    const { stdout, stderr } = await service.stop();
    const events = parseLines(stdout);
    expect(events).toMatchObject([
      { format: "gelf", hostname: hostname(), severity: "info", message: "café", fields: { user_id: 7 } },
      { severity: "err", message: "no fuel", fullMessage: error.stack },
      { severity: "warning", message: noise(30_000) },
    ]);
    expect(Math.abs(Date.parse(events[0].timestamp) - Date.now())).toBeLessThan(60_000);
    expect(stderr).toMatch(/received 3 \(datagrams \d\d\) = written 3 \+ dropped 0/);
  },
);

test("the greeting's command gives an event", async () => {
  const service = await ingest(["--format", "gelf"]);
  const [, hint] = /send it something: (.*)/.exec(await service.said("send it something"))!;
  execSync(hint!.replace("gopipes", `"${process.execPath}" "${MAIN}"`), { stdio: "ignore" });
  expect(parseLines((await service.stop()).stdout)).toMatchObject([{ format: "gelf", message: "hello" }]);
});

test("chunks that never get their rest are in the notices, the metrics, the rejects and the summary", async () => {
  const run = async (workers: string) => {
    const rejects = tempPath("rejects");
    const flags = [
      "--format",
      "gelf",
      "--rejects",
      rejects,
      "--metrics",
      "127.0.0.1:0",
      "--workers",
      workers,
    ];
    const service = await ingest(flags);
    const send = await senderTo(service);
    const [early, whole, late] = [
      inChunks("early", 1).slice(1),
      inChunks("whole", 2),
      inChunks("late", 3)[0]!,
    ];
    await send(...early, ...whole, whole[0]!);
    const said = await service.said("decode is dropping (expired): a GELF chunk from 127.0.0.1:");
    const metrics = new URL("/metrics", /metrics on (\S+)/.exec(said)![1]);
    await until(async () =>
      expect(await (await fetch(metrics)).text()).toContain(
        'gopipes_dropped_total{stage="decode",reason="expired"} 2',
      ),
    );
    await send(late);
    const { code, stdout, stderr } = await service.stop();
    expect([code, messagesOf(stdout)]).toEqual([0, ["whole"]]);
    expect(summaryOf(stderr).droppedBy).toEqual({ duplicate: 1, expired: 2, incomplete: 1 });
    expect(eventsIn(rejects).map(({ raw, rejected }) => [Buffer.from(raw, "base64"), rejected])).toEqual([
      ...early.map((data) => [data, expect.stringContaining("within 5 seconds")]),
      [late, expect.stringContaining("the input ended")],
    ]);
  };
  await Promise.all(["1", "2"].map(run));
}, 30_000);

test("bombs are refused in a process with little memory, and the next message passes", async () => {
  const rejects = tempPath("rejects");
  const env = { ...process.env, NODE_OPTIONS: "--max-old-space-size=48" };
  const service = await ingest(["--format", "gelf", "--rejects", rejects], { env });
  const send = await senderTo(service);
  const member = gzipSync(Buffer.alloc(32 * 2 ** 20));
  for (let count = 0; count < 40; count++) {
    await send(member);
    await until(() => expect(eventsIn(rejects)).toHaveLength(count + 1));
  }
  // A gigabyte.
  for (const data of chunksOf(Buffer.concat(Array(32).fill(member)), 32)) {
    await send(data);
    if (process.platform === "linux") await caughtUp(service.port);
  }
  await send(deflateSync(gelf("up")));
  await service.printed(1);
  if (process.platform === "linux") {
    const [, peak] = /VmHWM:\s*(\d+) kB/.exec(readFileSync(`/proc/${service.child.pid}/status`, "utf8"))!;
    expect(Number(peak)).toBeLessThan(250_000);
  }
  expect(summaryOf((await service.stop()).stderr)).toMatchObject({ written: 1, droppedBy: { rejected: 41 } });
  expect(eventsIn(rejects)[0]).toMatchObject({
    rejected: "the message is larger than 2 MiB",
    raw: member.toString("base64"),
  });
});

test.each([
  ["--workers", () => ["--workers", "3"]],
  ["--workers and --dedupe", () => ["--workers", "2", "--dedupe", "1m"]],
  [
    "--spool and --pipeline",
    () => ["--spool", tempPath("spool"), "--pipeline", moduleOf("export default (prev) => prev")],
  ],
])("with %s, the chunks of several hosts are joined, in each one's order", async (_, flags) => {
  const service = await ingest(flags());
  const hosts = process.platform === "linux" ? ["127.0.0.1", "127.0.0.2", "127.0.0.3"] : ["127.0.0.1"];
  const speak = async (host: string) => {
    const send = await senderTo(service, host);
    for (const [id, message] of numbered(20).entries())
      await (id % 3 === 0 ? send(Buffer.from(message)) : send(...inChunks(message, id).reverse()));
  };
  await Promise.all(hosts.map(speak));
  await service.printed(20 * hosts.length);
  const { stdout, stderr } = await service.stop();
  expect(stderr).toContain(" + dropped 0; dropped by the kernel");
  for (const host of hosts) {
    const own = parseLines(stdout).filter(({ source }) => source.startsWith(host));
    expect(own.map(({ message }) => message)).toEqual(numbered(20));
  }
});

test("--sender-rate counts a message once, however many chunks it has", async () => {
  const service = await ingest(["--sender-rate", "0.01"]);
  await (
    await senderTo(service)
  )(...inChunks("a", 1, 40), ...inChunks("b", 2, 40));
  const { stdout, stderr } = await service.stop();
  expect([messagesOf(stdout), summaryOf(stderr).droppedBy]).toEqual([["a"], { limited: 1 }]);
});

test("--dedupe knows a message however it was wrapped", async () => {
  const service = await ingest(["--dedupe", "1m"]);
  await (
    await senderTo(service)
  )(...inChunks("a", 1), deflateSync(gelf("a")), ...inChunks("b", 2));
  expect(messagesOf((await service.stop()).stdout)).toEqual(["a", "b"]);
});

test.each([[[]], [["--workers", "2"]], [["--sender-rate", "2"]]])(
  "with --reliable %j, a chunk is acked only once its message is written",
  async (flags) => {
    const out = tempPath("out");
    const service = await ingest(["--reliable", "--out", out, ...flags]);
    const sender = await ReliableSender.new({ connect: `127.0.0.1:${service.port}`, onDrop() {} });
    onTestFinished(() => void sender.abort());
    const [last, ...others] = inChunks("whole", 1, 50);
    for (const data of [...others, inChunks("never", 2)[0]!, Buffer.from("plain")])
      await sender.inChan.send({ data });
    await until(() => expect(sender.stats().processed).toBe(1));
    await sender.inChan.send({ data: last! });
    await until(() => expect(sender.stats().processed).toBe(51));
    expect(eventsIn(out).map(({ message }) => message)).toEqual(["plain", "whole"]);
    const { code, stderr } = await service.stop();
    expect([code, summaryOf(stderr).droppedBy.incomplete, sender.stats().held]).toEqual([0, 1, 1]);
  },
);

describe.runIf(installed("nats-server"))("with a NATS server", () => {
  const nats = sharedServer();

  test("an event is the same after a spool and a stream", async () => {
    const service = await ingest(["--spool", tempPath("spool"), "--nats", nats.url]);
    const json = '{"short_message":"up","_id":9007199254740993,"___proto__":{"a":1},"line":4}';
    await (
      await senderTo(service)
    )(...chunksOf(gzipSync(json), 2));
    const consumer = gopipes(["consume", "--nats", nats.url]);
    await consumer.printed(1);
    expect((await consumer.stop()).stdout).toContain(
      '"format":"gelf","message":"up","fields":{"id":9007199254740993,"__proto__":{"a":1}},"extra":{"line":4}}\n',
    );
    await service.stop();
  });
});
