// What adding up a StatsD metric costs the command, and the npm `statsd` daemon. Linux only.
import { readFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { figure } from "../compare.js";
import type { Corpus } from "../corpus/corpus.js";
import { statsd } from "../corpus/statsd.js";
import { gopipes, type Receiver } from "../ingest/receivers.js";
import { Sender } from "../ingest/sender.js";
import { Service } from "../ingest/service.js";
import { statsdDaemon } from "../ingest/statsd-daemon.js";
import { oneByOne } from "../ingest/traffic.js";
import { fellShort, MOST_LOST } from "../ingest/trials.js";
import type { Run, Suite } from "../suite.js";

const RATE = 40_000;
/** In seconds. The warming is half an interval, so the two that are measured have exactly two flushes. */
const INTERVAL = 10;
const MEASURED = 2 * INTERVAL;
/** A receiver that counts less than this has not done the job. The daemon reads nothing while it flushes. */
const LEAST_COUNTED = 0.9;

/** What the timers in the first `datagrams` stand for, by their sample rates. Both receivers read timers alike. */
function timingsIn(corpus: Corpus, datagrams: number): number {
  const each = corpus.datagrams.map(({ bytes }) =>
    Array.from(bytes.toString().matchAll(/\|ms(?:\|@([\d.]+))?/g)).reduce(
      (sum, [, rate = 1]) => sum + 1 / Number(rate),
      0,
    ),
  );
  let sum = 0;
  for (let at = 0; at < datagrams; at++) sum += each[at % each.length]!;
  return sum;
}

function timingsWritten(path: string): number {
  return readFileSync(path, "utf8")
    .split("\n")
    .filter((line) => line.includes('"type":"timer"'))
    .reduce((sum, line) => sum + (JSON.parse(line) as { count: number }).count, 0);
}

async function measure(receiver: Receiver): Promise<Run> {
  const corpus = statsd();
  const traffic = oneByOne(corpus, RATE);
  let out = "";
  await using service = await Service.start((place) => receiver({ ...place, out: (out = place.out) }));
  using sender = new Sender(service.port, traffic);
  const warming = await sender.send(RATE, INTERVAL / 2);
  const before = service.cpu;
  const { datagrams, events } = await sender.send(RATE, MEASURED);
  const [cpu, size] = [service.cpu - before, service.bytesWritten];

  for (let wait = 0; service.bytesWritten === size && wait < 10 * INTERVAL; wait++) await setTimeout(100);
  await service.settled();
  const { peakMemory } = service;
  await service.stop();
  const counted = timingsWritten(out) / timingsIn(corpus, warming.datagrams + datagrams);
  if (!(counted >= LEAST_COUNTED && counted <= 1))
    throw new Error(`a receiver counted ${figure(100 * counted)}% of the timings that were sent`);
  const offered = datagrams / MEASURED;
  const notes = [
    fellShort(offered, RATE) ? "the sender did not reach the rate" : [],
    1 - counted > MOST_LOST ? "it lost metrics, and the figure is for those that it counted" : [],
  ];
  return {
    score: cpu / (events * counted),
    proof: "the timers' counts add up to what was sent, less what the table gives as lost",
    extras: {
      "µs for each metric sent": cpu / events,
      "Sent a second": offered,
      "% lost": 100 * (1 - counted),
      "Peak memory, MB": peakMemory,
    },
    note: notes.flat().join("; ") || undefined,
  };
}

export const suite: Suite = {
  title: `StatsD, added up every ${INTERVAL} s into JSON lines: CPU for each metric, at ${figure(RATE)} datagrams a second`,
  unit: "µs",
  baselines: ["statsd"],
  startsCommand: true,
  contenders: {
    gopipes: () => measure(gopipes(`--aggregate=${INTERVAL}s`)),
    statsd: () => measure(statsdDaemon(1000 * INTERVAL)),
  },
};
