import { readFileSync } from "node:fs";
import { freePort } from "@gopipes/test-support/servers";
import { describe, expect, test, vi } from "vitest";
import { caughtUp, ingest, tempPath } from "./command.js";
import { tcpPeer, timesSaid } from "./forward.js";

type Service = Awaited<ReturnType<typeof ingest>>;

const ROUND = 200_000;
const BURST = 100;

/** Sends a round of events no faster than they are read, and gives the service's own memory in megabytes. */
async function afterRound({ send, port, child }: Service, round: number) {
  for (let from = round * ROUND; from < (round + 1) * ROUND; from += BURST) {
    await send(
      ...Array.from({ length: BURST }, (_, n) => `<38>Jun 14 15:16:01 gate sshd[19]: n ${from + n};`),
    );
    await caughtUp(port);
  }
  // The spool's file is mapped, and is not counted.
  return Number(/RssAnon:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, "utf8"))![1]) / 1000;
}

describe.runIf(process.platform === "linux")("while a TCP peer is away", { timeout: 600_000 }, () => {
  test.each(["with no spool", "behind a spool"])("memory is flat %s", async (kind) => {
    const port = await freePort();
    const spool = kind === "behind a spool" ? ["--spool", tempPath("spool")] : [];
    const service = await ingest(["--to", `tcp://127.0.0.1:${port}?format=syslog&framing=newline`, ...spool]);
    const megabytes: number[] = [];
    for (let round = 0; round < 4; round++) megabytes.push(await afterRound(service, round));
    console.log(`${kind}, MB after each ${ROUND} events: ${megabytes.map(Math.round).join(", ")}`);
    expect(megabytes[3]! - megabytes[1]!).toBeLessThan(25);

    const peer = await tcpPeer(port);
    const last = spool.length > 0 ? 4 * ROUND - 1 : 30_000;
    await vi.waitFor(() => expect(peer.text().includes(`n ${last};`)).toBe(true), {
      timeout: 300_000,
      interval: 1000,
    });
    const { code, stderr } = await service.stop();
    const numbers = Array.from(peer.text().matchAll(/ n (\d+);\n/g), ([, n]) => Number(n));
    expect(numbers.slice(0, last + 1).findIndex((n, index) => n !== index)).toBe(-1);
    expect([code, timesSaid(stderr, "waiting for tcp://")]).toEqual([0, 1]);
  });
});
