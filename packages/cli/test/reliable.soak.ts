import { statSync } from "node:fs";
import { setTimeout as delay } from "node:timers/promises";
import { until } from "@gopipes/test-support/until";
import { expect, test } from "vitest";
import { ingest, tempPath } from "./command.js";
import { linesOf, messagesIn, sendReliably, throughKills, throughLossyLink } from "./reliable.js";

test("100,000 lines through a link that loses 30% each way, repeats and reorders are each written once", async () => {
  console.log(await throughLossyLink(100_000));
}, 600_000);

test("with the receiver killed 20 times, every acked line is written, whole, and repeats stay in their bound", async () => {
  console.log(await throughKills(20, 2_500));
}, 600_000);

test.each([100, 1_000])(
  "after a pause of 7 s, a receiver with --queue 40 is never idle for 3 s until it has all %i lines",
  async (count) => {
    const [lines, out] = [linesOf(count), tempPath("events")];
    const service = await ingest(["--reliable", "--queue=40", "--out", out]);
    service.child.kill("SIGSTOP");
    const sender = sendReliably(service.port, lines);
    await delay(7_000);
    service.child.kill("SIGCONT");

    const back = performance.now();
    let [size, grewAt, stall] = [0, back, 0];
    while (sender.child.exitCode === null) {
      await delay(10);
      stall = Math.max(stall, performance.now() - grewAt);
      if (statSync(out).size > size) [size, grewAt] = [statSync(out).size, performance.now()];
    }
    console.log({ count, stall: Math.round(stall), took: Math.round(performance.now() - back) });
    expect((await sender.ended).code).toBe(0);
    expect(messagesIn(out).sort()).toEqual(lines.sort());
    expect(stall).toBeLessThan(3_000);
  },
  120_000,
);

test("a sender that is paused for longer than --ack-timeout goes on, and blames nobody", async () => {
  const [lines, out] = [linesOf(600), tempPath("events")];
  const service = await ingest(["--reliable", "--rate=200", "--out", out]);
  const sender = sendReliably(service.port, lines, ["--ack-timeout=2s"]);
  await until(() => expect(statSync(out).size).toBeGreaterThan(0));
  sender.child.kill("SIGSTOP");
  await delay(7_000);
  sender.child.kill("SIGCONT");
  const stderr = `sent 600 lines to udp://127.0.0.1:${service.port}, each acked\n`;
  expect(await sender.ended).toMatchObject({ code: 0, stderr });
  expect(messagesIn(out).sort()).toEqual(lines.sort());
}, 120_000);
