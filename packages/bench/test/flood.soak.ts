import { summaryOf } from "@gopipes/test-support/summary";
import { expect, test, vi } from "vitest";
import { syslog } from "../src/corpus/syslog.js";
import { gopipes } from "../src/ingest/receivers.js";
import { Sender } from "../src/ingest/sender.js";
import { Service } from "../src/ingest/service.js";
import { inRuns } from "../src/ingest/traffic.js";

const RATE = 1_500_000;
const corpus = syslog();

test.runIf(process.platform === "linux")(
  "a flooded service answers, keeps its memory flat, and accounts for every datagram",
  { timeout: 120_000 },
  async () => {
    await using service = await Service.start(gopipes("--metrics=127.0.0.1:0"));
    using sender = new Sender(service.port, inRuns(corpus));
    const url = await vi.waitFor(() => /metrics on (\S+)/.exec(service.said)![1]);
    let sent = (await sender.send(RATE, 6)).datagrams;
    const early = service.memory;

    const flood = sender.send(RATE, 9);
    const answer = fetch(`${url}/metrics`).then((response) => response.text());
    expect(await Promise.race([answer, flood])).toMatch(/^gopipes_kernel_dropped_total\S* [1-9]/m);
    sent += (await flood).datagrams;
    const late = service.memory;
    await service.stop();

    console.log(`sent ${sent}; memory ${Math.round(early)} MB, then ${Math.round(late)} MB\n${service.said}`);
    const { received, written, kernel } = summaryOf(service.said);
    expect(received + kernel).toBe(sent);
    expect(await service.written(corpus)).toBe(written);
    expect(late).toBeLessThan(early * 1.25);
  },
);

test.runIf(process.platform === "linux")("SIGTERM ends a service while the flood goes on", async () => {
  await using service = await Service.start(gopipes());
  using sender = new Sender(service.port, inRuns(corpus));
  await sender.send(RATE, 1);
  // The closed port refuses what follows.
  await Promise.all([expect(sender.send(RATE, 10)).rejects.toThrow("errno 111"), service.stop()]);
  expect(await service.written(corpus)).toBe(summaryOf(service.said).written);
});
