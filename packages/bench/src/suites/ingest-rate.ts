// How many events the command can take. Linux only.
import { fileURLToPath } from "node:url";
import { syslog } from "../corpus/syslog.js";
import { proof } from "../ingest/output.js";
import { gopipes, type Receiver, rsyslog } from "../ingest/receivers.js";
import { inRuns } from "../ingest/traffic.js";
import { flood, highestRate, type Plan, WARMING } from "../ingest/trials.js";
import type { Run, Suite } from "../suite.js";

const SENDER_LIMIT = "the sender was the limit, so the receiver may take more";

async function withoutLoss(receiver: Receiver): Promise<Run> {
  const traffic = inRuns(syslog());
  const { best, senderWasLimit } = await highestRate(receiver, traffic);
  if (best === 0) return { score: 0, proof, note: "it lost too many at every rate that was tried" };
  const { offered, written } = await flood(receiver, traffic, {
    rate: 2 * best,
    seconds: 3,
    warming: WARMING,
  });
  return {
    score: best / 1000,
    proof,
    extras: { "Flooded: × that sent": offered / best, "Flooded: × that written": written / best },
    note: senderWasLimit ? SENDER_LIMIT : undefined,
  };
}

export const highest: Suite = {
  title: "Syslog to a file of JSON lines: the highest rate with under 0.1% lost",
  unit: "thousand a second",
  baselines: ["rsyslog"],
  startsCommand: true,
  contenders: { gopipes: () => withoutLoss(gopipes()), rsyslog: () => withoutLoss(rsyslog) },
};

const PIPELINE = fileURLToPath(new URL("../ingest/busy-pipeline.js", import.meta.url));
/** More than two workers can take, and little work for the sender. */
const OVERLOAD: Plan = { rate: 20_000, seconds: 5, warming: { rate: 20_000, seconds: 3 } };

async function overloaded(...flags: string[]): Promise<Run> {
  // The backlog that is left at the end does not count, and is not waited for.
  const receiver = gopipes(`--pipeline=${PIPELINE}`, "--shutdown-timeout=100ms", ...flags);
  const { offered, written } = await flood(receiver, inRuns(syslog()), OVERLOAD);
  const note = written > 0.95 * offered ? SENDER_LIMIT : undefined;
  return { score: written, proof, extras: { "Sent a second": offered }, note };
}

export const workers: Suite = {
  title: "Syslog through a CPU-bound --pipeline: events written",
  unit: "a second",
  baselines: ["one worker"],
  contenders: { "two workers": () => overloaded("--workers=2"), "one worker": () => overloaded() },
};
