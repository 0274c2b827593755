// The command beside rsyslog and the usual Node receiver. Linux only.
import { createSocket } from "node:dgram";
import { setImmediate, setTimeout } from "node:timers/promises";
import { median } from "../compare.js";
import { DATAGRAMS } from "../ingest/datagrams.js";
import { glossy, gopipes, type Receiver, rsyslog } from "../ingest/receivers.js";
import { floodedRate, highestRate, trial, warmed } from "../ingest/trials.js";
import type { Run, Suite } from "../suite.js";

/** `countEvents` has thrown if it is not so. */
const proof = "each line that was checked has its datagram's fields";

function ofEach(measure: (receiver: Receiver) => Promise<Omit<Run, "proof">>): Suite["contenders"] {
  const contender = (receiver: Receiver) => async () => ({ ...(await measure(receiver)), proof });
  return { gopipes: contender(gopipes), rsyslog: contender(rsyslog), "dgram and glossy": contender(glossy) };
}

export const cpu: Suite = {
  title: "Syslog to a file of JSON lines: CPU for each event, at 200,000 a second",
  unit: "µs",
  baselines: ["rsyslog"],
  contenders: ofEach(async (receiver) => {
    const result = await trial(receiver, 200_000);
    return { score: result.cpu, extras: { "Sent a second": result.offered, "% lost": 100 * result.lost } };
  }),
};

export const rate: Suite = {
  title: "Syslog to a file of JSON lines: the highest rate with under 0.1% lost",
  unit: "thousand a second",
  baselines: ["dgram and glossy", "rsyslog"],
  contenders: ofEach(async (receiver) => {
    const best = await highestRate(receiver);
    const { offered, written } = await floodedRate(receiver, 2 * best);
    return {
      score: best / 1000,
      extras: { "Flooded: × that sent": offered / best, "Flooded: × that written": written / best },
    };
  }),
};

const LONE_DATAGRAMS = 25;
const IDLE_SECONDS = 10;

export const quiet: Suite = {
  title: "Syslog to a file of JSON lines: from a lone datagram to its line",
  unit: "ms",
  baselines: ["rsyslog"],
  contenders: ofEach(async (receiver) => {
    const [started] = await warmed(receiver);
    await using service = started;
    await using socket = createSocket("udp4");
    const delays: number[] = [];
    for (const datagram of DATAGRAMS.slice(0, LONE_DATAGRAMS)) {
      await setTimeout(50);
      const [before, start] = [service.bytesWritten, performance.now()];
      socket.send(datagram, service.port, "127.0.0.1");
      while (service.bytesWritten === before) await setImmediate();
      delays.push(performance.now() - start);
    }
    await service.written();
    // V8 tidies its heap once, some seconds after the traffic has stopped.
    await setTimeout(IDLE_SECONDS * 1000);
    const before = service.cpu;
    await setTimeout(IDLE_SECONDS * 1000);
    const idle = (service.cpu - before) / IDLE_SECONDS / 10_000;
    return {
      score: median(delays),
      extras: { "Slowest, ms": Math.max(...delays), "% of a core when idle": idle },
    };
  }),
};
