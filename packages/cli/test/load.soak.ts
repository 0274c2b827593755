import { createSocket } from "node:dgram";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { setTimeout as delay } from "node:timers/promises";
import { summaryOf } from "@gopipes/test-support/summary";
import { describe, expect, test } from "vitest";
import { caughtUp, client, ingest, numbered, parseLines, stalledPipe, tempPath } from "./command.js";

type Service = Awaited<ReturnType<typeof ingest>>;

const syslog = (n: number) =>
  `<38>Jun 14 15:16:01 gate sshd[19939]: session ${n} opened for user backup by (uid=0)`;

/** Sends datagrams `from` up to `to` on a schedule of `rate` a second, and gives the rate reached. */
async function flood({ send }: Service, from: number, to: number, rate = 50_000) {
  const start = performance.now();
  for (let next = from; next < to;) {
    const due = Math.min(to, next + 500, from + Math.floor(((performance.now() - start) * rate) / 1000));
    if (due - next < Math.min(50, to - next)) await delay(1);
    else await send(...Array.from({ length: due - next }, () => syslog(next++)));
  }
  return Math.round(((to - from) * 1000) / (performance.now() - start));
}

const EACH = 50;
const KINDS = [
  syslog,
  (n: number) => `jobs.${n}:1|c|#k${n}:v`,
  (n: number) => `{"k${n}":[${n}]}`,
  (n: number) => `n ${n}`,
];

/** Sends datagrams of every format from a loopback address not used before. Only the last is a repeat. */
async function sendFromNewHost(port: number, from: number) {
  const host = from / EACH;
  const socket = createSocket("udp4");
  await once(socket.bind(0, `127.${1 + (host >> 16)}.${(host >> 8) & 255}.${host & 255}`), "listening");
  socket.connect(port, "127.0.0.1");
  await once(socket, "connect");
  const datagram = (n: number) => KINDS[n % KINDS.length]!(n);
  for (let n = from; n < from + EACH - 1; n++) socket.send(datagram(n));
  await new Promise((resolve) => socket.send(datagram(from), resolve));
  socket.close();
}

/** The most resident memory that it has had so far. */
function peakMegabytes({ child }: Service) {
  const [, kibibytes] = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, "utf8"))!;
  return Math.round((Number(kibibytes) * 1024) / 1e6);
}

describe.runIf(process.platform === "linux")("under load", { timeout: 300_000 }, () => {
  test.each([[[]], [["--dedupe", "60s"]]])(
    "with %j, 250,000 datagrams at 50,000 a second all reach the file",
    async (flags) => {
      const out = tempPath("out");
      const service = await ingest(["--out", out, ...flags]);
      const rate = await flood(service, 0, 250_000);
      const { code, stderr } = await service.stop();
      console.log(`sent ${rate} a second\n${stderr}`);
      expect(summaryOf(stderr)).toEqual({ received: 250_000, written: 250_000, droppedBy: {}, kernel: 0 });
      const events = parseLines(readFileSync(out, "utf8"));
      expect(events).toHaveLength(250_000);
      expect(events.findIndex(({ message }, n) => !message.startsWith(`session ${n} `))).toBe(-1);
      expect(code).toBe(0);
    },
  );

  test("a flood costs a quiet sender events, but with --sender-rate it costs none", async () => {
    async function heardOfQuiet(flags: string[]) {
      const service = await ingest(["--rate", "2000", "--queue", "2000", ...flags]);
      const quiet = await client(service.port, "127.0.0.2");
      const flooding = flood(service, 0, 150_000, 30_000);
      for (const message of numbered(400)) await quiet(message).then(() => delay(10));
      await flooding;
      const { stdout, stderr } = await service.stop();
      console.log(stderr);
      return parseLines(stdout).flatMap(({ source, message }) =>
        source.startsWith("127.0.0.2:") ? message : [],
      );
    }
    expect((await heardOfQuiet([])).length).toBeLessThan(400);
    expect(await heardOfQuiet(["--sender-rate", "500"])).toEqual(numbered(400));
  });

  test("with the output stalled, memory stays flat and every datagram is accounted for", async () => {
    const { writer, drain } = stalledPipe();
    const service = await ingest(["--shutdown-timeout", "1s"], { stdio: ["ignore", writer, "pipe"] });
    await flood(service, 0, 400_000);
    const early = peakMegabytes(service);
    await flood(service, 400_000, 1_000_000);
    const late = peakMegabytes(service);
    const { code, stderr } = await service.stop();
    console.log(`peak memory ${early} MB, then ${late} MB\n${stderr}`);
    const { received, written, kernel } = summaryOf(stderr);
    expect(received + kernel).toBe(1_000_000);
    expect([code, parseLines(drain()).length]).toEqual([1, written]);
    expect(late).toBeLessThan(early * 1.15);
  });

  test(
    "with --dedupe, memory levels off below 300 MB through ten million datagrams",
    { timeout: 1_200_000 },
    async () => {
      const flags = ["--dedupe", "1h", "--sender-rate", "1000", "--metrics", "127.0.0.1:0"];
      const service = await ingest([...flags, "--out", "/dev/null"]);
      const peaks: number[] = [];
      for (let from = 0; from < 10_000_000; from += EACH) {
        await sendFromNewHost(service.port, from);
        if (from % 2000 === 0) await caughtUp(service.port);
        if ((from + EACH) % 1_000_000 === 0) peaks.push(peakMegabytes(service));
      }
      const { code, stderr } = await service.stop();
      console.log(`peak memory after each million: ${peaks.join(", ")} MB\n${stderr}`);
      const { received, written, droppedBy, kernel } = summaryOf(stderr);
      expect([code, received + kernel]).toEqual([0, 10_000_000]);
      expect(written).toBeGreaterThan(9_000_000);
      expect(droppedBy.duplicate).toBeLessThanOrEqual(10_000_000 / EACH);
      expect(stderr).toContain(`forgot ${written - 200_000} early`);
      expect(peaks[9]).toBeLessThan(Math.min(300, peaks[4]! * 1.1));
    },
  );
});
