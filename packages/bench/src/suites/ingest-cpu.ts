// What an event costs the command. Linux only.
import { basename } from "node:path";
import { figure } from "../compare.js";
import { type Corpus, withRepeats } from "../corpus/corpus.js";
import { json } from "../corpus/json.js";
import { ownLines } from "../corpus/own-lines.js";
import { statsd } from "../corpus/statsd.js";
import { syslog } from "../corpus/syslog.js";
import { proof } from "../ingest/output.js";
import { gopipes, type Receiver, rsyslog } from "../ingest/receivers.js";
import { SOCKETS } from "../ingest/sender.js";
import { framed, oneByOne } from "../ingest/traffic.js";
import { fellShort, type Plan, trial } from "../ingest/trials.js";
import type { Run, Suite } from "../suite.js";

const BUSY: Plan = { rate: 200_000, seconds: 5, warming: { rate: 50_000, seconds: 2 } };
/** TCP loses nothing, so this is a rate that both receivers keep up with while the sender shares their cores. */
const STREAMED: Plan = { ...BUSY, rate: 100_000 };
const CALM: Plan = { rate: 5000, seconds: 5, warming: { rate: 5000, seconds: 10 } };
const STEADY: Plan = { rate: 40_000, seconds: 5, warming: { rate: 40_000, seconds: 2 } };
/** The warming fills the 200,000 keys that `--dedupe` remembers. */
const REPEATING: Plan = { rate: 40_000, seconds: 4, warming: { rate: 40_000, seconds: 6.5 } };
const REPEATS = 0.2;

async function measure(receiver: Receiver, corpus: Corpus, plan: Plan, traffic = oneByOne): Promise<Run> {
  const { cpu, offered, lost, peakMemory } = await trial(receiver, traffic(corpus, plan.rate), plan);
  return {
    score: cpu,
    proof,
    extras: { "Sent a second": offered, "% lost": 100 * lost, "Peak memory, MB": peakMemory },
    note: fellShort(offered, plan.rate) ? "the sender did not reach the rate" : undefined,
  };
}

function cost(what: string, corpus: () => Corpus, plan: Plan, peers: Record<string, Receiver> = {}): Suite {
  const receivers = Object.entries({ gopipes: gopipes(), ...peers });
  return {
    title: `${what} to a file of JSON lines: CPU for each event, at ${figure(plan.rate)} datagrams a second`,
    unit: "µs",
    baselines: Object.keys(peers),
    startsCommand: true,
    contenders: Object.fromEntries(
      receivers.map(([name, one]) => [name, () => measure(one, corpus(), plan)]),
    ),
  };
}

const file = process.env.BENCH_LINES;
const [logs, lines] = file ? [basename(file), () => ownLines(file)] : ["Syslog", syslog];

export const busy = cost(logs, lines, BUSY, { rsyslog });
export const calm = cost(logs, lines, CALM, { rsyslog });
export const metrics = cost("StatsD", statsd, STEADY);
export const documents = cost("JSON", json, STEADY);

export const tcp: Suite = {
  ...busy,
  title: `${logs} over TCP to a file of JSON lines: CPU for each event, at ${figure(STREAMED.rate)} frames a second`,
  contenders: {
    gopipes: () => measure(gopipes(), lines(), STREAMED, framed),
    rsyslog: () => measure(rsyslog, lines(), STREAMED, framed),
  },
};

/** Enough that the sender never starts over. */
const distinct = (): Corpus =>
  syslog(Math.ceil(1.02 * (1 - REPEATS) * REPEATING.rate * (REPEATING.warming.seconds + REPEATING.seconds)));

export const dedupe: Suite = {
  title: `Syslog with --dedupe, ${100 * REPEATS}% repeats: CPU for each datagram, at ${figure(REPEATING.rate)} a second`,
  unit: "µs",
  baselines: ["without --dedupe"],
  startsCommand: true,
  contenders: {
    gopipes: async () => {
      const run = await measure(
        gopipes("--dedupe=60s"),
        withRepeats(distinct(), REPEATS, SOCKETS),
        REPEATING,
      );
      return { ...run, score: run.score * (1 - REPEATS) };
    },
    "without --dedupe": () => measure(gopipes(), syslog(), { ...REPEATING, warming: STEADY.warming }),
  },
};
