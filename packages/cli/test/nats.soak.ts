import { readFileSync, statSync } from "node:fs";
import { setTimeout as delay } from "node:timers/promises";
import { installed } from "@gopipes/test-support/installed";
import { inspect, ownServer } from "@gopipes/test-support/nats";
import { clusterWith } from "@gopipes/test-support/nats-cluster";
import { until } from "@gopipes/test-support/until";
import { expect, test, vi } from "vitest";
import { gopipes, ingest, messagesOf, parseLines, tempPath } from "./command.js";
import { sendReliably } from "./reliable.js";

const EVENTS = 200_000;
const SUBJECT = "gopipes.events";
/** Large enough that a process which kept the events of the outage in memory would grow by over 50 MB. */
const PADDING = "x".repeat(1000);

/** The process's own memory. The pages of the spool's file, which the kernel can take back, are left out. */
function megabytes({ child }: ReturnType<typeof gopipes>) {
  const [, kibibytes] = /RssAnon:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, "utf8"))!;
  return Math.round((Number(kibibytes) * 1024) / 1e6);
}

test.runIf(process.platform === "linux" && installed("nats-server"))(
  "two ingests and two consumers lose no spooled event when the server and a consumer are killed",
  { timeout: 600_000 },
  async () => {
    const server = await ownServer();
    const outs = [tempPath("killed"), tempPath("survivor")] as const;
    const consume = (out: string) => gopipes(["consume", "--nats", server.url, "--out", out]);
    const [victim, survivor] = [consume(outs[0]), consume(outs[1])];
    const ingests = await Promise.all(
      [1, 2].map(() => ingest(["--nats", server.url, "--spool", tempPath("spool")])),
    );
    const all = [...ingests, victim, survivor];
    await Promise.all(all.map(({ said }) => said("connected to")));

    let sent = 0;
    const sendUpTo = async (count: number) => {
      for (; sent < count; await delay(10)) {
        for (const { send } of ingests)
          await send(...Array.from({ length: 50 }, () => `${sent++} ${PADDING}`));
      }
    };
    const peaksUpTo = async (count: number) => {
      let peaks = all.map(() => 0);
      while (sent < count) {
        await sendUpTo(sent + 1000);
        peaks = all.map((service, n) => Math.max(peaks[n]!, megabytes(service)));
      }
      return peaks;
    };

    await sendUpTo(20_000);
    await Promise.all([server.stop(), sendUpTo(21_000)]);
    const early = await peaksUpTo(60_000);
    const late = await peaksUpTo(170_000);

    // These two kills fall while the spools empty, when every window is full.
    const victimWrites = async () => {
      const before = statSync(outs[0]).size;
      await until(() => expect(statSync(outs[0]).size).toBeGreaterThan(before + 2e6));
    };
    await server.start();
    await victimWrites();
    await server.stop();
    await server.start();
    await victimWrites();
    await victim.stop("SIGKILL");
    await sendUpTo(EVENTS);

    // What the killed consumer held comes again after the group's ack wait.
    await using nats = await inspect(server.url);
    let stored = 0;
    const caughtUp = async () => {
      const before = stored;
      stored = (await nats.manager.streams.info((await nats.streamOf(SUBJECT))!)).state.messages;
      expect(stored).toBe(before);
      expect(await nats.group(SUBJECT)).toMatchObject({ num_pending: 0, num_ack_pending: 0 });
    };
    await vi.waitFor(caughtUp, { timeout: 300_000, interval: 3000 });
    const ends = await Promise.all([...ingests, survivor].map((service) => service.stop()));

    const numbers = outs.flatMap((out) =>
      parseLines(readFileSync(out, "utf8")).map(({ message }) => parseInt(message)),
    );
    const distinct = new Set(numbers).size;
    const said = ends.map(({ stderr }) => stderr).join("");
    const sumOf = (count: RegExp) => [...said.matchAll(count)].reduce((sum, [, n]) => sum + Number(n), 0);
    const spooled = sumOf(/= spooled (\d+)/g);
    console.log(said, { spooled, stored, distinct, repeats: numbers.length - distinct, early, late });

    expect(ends.map(({ code }) => code)).toEqual([0, 0, 0]);
    expect({ spooled, stored, distinct }).toEqual({ spooled: EVENTS, stored: EVENTS, distinct: EVENTS });
    for (const [n, peak] of late.entries()) expect(peak - early[n]!).toBeLessThan(20);
  },
);

test.runIf(installed("nats-server"))(
  "while the cluster's server with the stream is down at the start, ingest spools and consume waits",
  { timeout: 120_000 },
  async () => {
    await using cluster = await clusterWith({});
    await cluster.leader.stop("SIGINT");
    const flags = ["--nats", cluster.others[0]!.url, "--subject", "a"];
    const consumer = gopipes(["consume", ...flags]);
    const service = await ingest([...flags, "--reliable", "--spool", tempPath("spool")]);
    expect((await sendReliably(service.port, ["early"]).ended).code).toBe(0);
    const patiently = (check: () => unknown) => vi.waitFor(check, { timeout: 60_000 });
    await patiently(() => Promise.all([service, consumer].map(({ said }) => said("stream is offline"))));
    await cluster.leader.start();
    await patiently(() => consumer.printed(1));
    const [published, consumed] = await Promise.all([service.stop(), consumer.stop()]);
    expect([published.code, consumed.code, messagesOf(consumed.stdout)]).toEqual([0, 0, ["early"]]);
  },
);

test.runIf(installed("nats-server"))(
  "both commands can be stopped while their server is frozen",
  async () => {
    const server = await ownServer();
    const flags = ["--nats", server.url, "--shutdown-timeout", "1s"];
    const [consumer, service] = [gopipes(["consume", ...flags]), await ingest(flags)];
    await service.send("before");
    await consumer.printed(1);
    server.signal("SIGSTOP");
    await service.send("after");
    const [published, consumed] = await Promise.all([service.stop(), consumer.stop()]);
    expect([published.code, published.stderr]).toEqual([1, expect.stringContaining("aborted 1")]);
    expect(consumed.stderr).toContain("acks were lost");
  },
);
