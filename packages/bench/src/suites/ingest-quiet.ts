// The command with next to nothing to do. Linux only.
import { createSocket } from "node:dgram";
import { setImmediate, setTimeout } from "node:timers/promises";
import { median } from "../compare.js";
import { syslog } from "../corpus/syslog.js";
import { proof } from "../ingest/output.js";
import { gopipes, type Receiver, rsyslog } from "../ingest/receivers.js";
import { Sender } from "../ingest/sender.js";
import { Service } from "../ingest/service.js";
import { oneByOne } from "../ingest/traffic.js";
import { WARMING } from "../ingest/trials.js";
import type { Run, Suite } from "../suite.js";

const LONE_DATAGRAMS = 25;
const LONGEST_DELAY = 5000;
/** V8 tidies its heap once, some seconds after the traffic has stopped. */
const TIDY_SECONDS = 10;
const IDLE_SECONDS = 5;

async function measure(receiver: Receiver): Promise<Run> {
  const corpus = syslog();
  await using service = await Service.start(receiver);
  using sender = new Sender(service.port, oneByOne(corpus, WARMING.rate));
  await sender.send(WARMING.rate, WARMING.seconds);
  await service.settled();

  await using socket = createSocket("udp4");
  const delays: number[] = [];
  for (const { bytes } of corpus.datagrams.slice(-LONE_DATAGRAMS)) {
    await setTimeout(50);
    const [before, start] = [service.bytesWritten, performance.now()];
    socket.send(bytes, service.port, "127.0.0.1");
    while (service.bytesWritten === before) {
      if (performance.now() > start + LONGEST_DELAY) throw new Error("a lone datagram was not written");
      await setImmediate();
    }
    delays.push(performance.now() - start);
  }
  await service.written(corpus);

  await setTimeout(TIDY_SECONDS * 1000);
  const before = service.cpu;
  await setTimeout(IDLE_SECONDS * 1000);
  const idle = (service.cpu - before) / IDLE_SECONDS / 10_000;
  const extras = { "Slowest, ms": Math.max(...delays), "% of a core when idle": idle };
  return { score: median(delays), extras, proof };
}

export const suite: Suite = {
  title: "Syslog to a file of JSON lines: from a lone datagram to its line",
  unit: "ms",
  baselines: ["rsyslog"],
  startsCommand: true,
  contenders: { gopipes: () => measure(gopipes()), rsyslog: () => measure(rsyslog) },
};
