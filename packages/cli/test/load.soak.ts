import { readFileSync } from "node:fs";
import { setTimeout as delay } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { ingest, parseLines, stalledPipe, summaryOf, tempPath } from "./command.js";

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

/** The most resident memory that it has had so far. */
function peakMegabytes({ child }: Service) {
  const [, kibibytes] = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, "utf8"))!;
  return Math.round((Number(kibibytes) * 1024) / 1e6);
}

describe.runIf(process.platform === "linux")("under load", { timeout: 300_000 }, () => {
  test("250,000 datagrams at 50,000 a second all reach the file, with SIGTERM after the last", async () => {
    const out = tempPath("out");
    const service = await ingest(["--out", out]);
    const rate = await flood(service, 0, 250_000);
    const { code, stderr } = await service.stop();
    console.log(`sent ${rate} a second\n${stderr}`);
    expect(summaryOf(stderr)).toEqual({ received: 250_000, written: 250_000, droppedBy: {}, kernel: 0 });
    const events = parseLines(readFileSync(out, "utf8"));
    expect(events).toHaveLength(250_000);
    expect(events.findIndex(({ message }, n) => !message.startsWith(`session ${n} `))).toBe(-1);
    expect(code).toBe(0);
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

  test("with --dedupe and no two events alike, memory stays below 300 MB", async () => {
    const service = await ingest(["--dedupe", "1h", "--out", "/dev/null"]);
    await flood(service, 0, 2_000_000);
    const peak = peakMegabytes(service);
    const { stderr } = await service.stop();
    console.log(`peak memory ${peak} MB\n${stderr}`);
    const { written, droppedBy } = summaryOf(stderr);
    expect(droppedBy.duplicate).toBeUndefined();
    expect(stderr).toContain(`forgot ${written - 200_000} early`);
    expect(peak).toBeLessThan(300);
  });
});
