import type { DropReason } from "@gopipes/core";
import { problemWith, readDatagrams } from "../lines/datagrams.js";
import { CUT_SHORT, drain } from "../lines/drain.js";
import type { InputFlags } from "../lines/flags.js";
import { openInput } from "../lines/input.js";
import { pace } from "../pace.js";
import { counted, ExitCode, say } from "../terminal.js";
import { showProgress } from "./progress.js";
import { reliableUdp } from "./reliable.js";
import { plainUdp } from "./transport.js";

export interface SendFlags extends InputFlags {
  readonly to: string;
  readonly rate?: number;
  readonly reliable?: boolean;
  readonly ackTimeout: number;
}

const MOST_NAMED = 20;

/** read → encode → pace → send. Gives the exit code. */
export async function send(path: string, flags: SendFlags): Promise<number> {
  const input = openInput(path, "sent");
  const onDrop = lineNamer();
  const datagrams = readDatagrams(input, flags.encoding, onDrop);
  const paced = pace(datagrams, flags.rate);
  const transport = await (flags.reliable
    ? reliableUdp(paced, flags, onDrop)
    : plainUdp(paced, flags.to, onDrop));
  const { sink } = transport;

  const hideProgress = showProgress(input, () => transport.sent());
  const { problems, missedEnd } = await drain(input, datagrams, sink);
  hideProgress();

  const { stages, undelivered } = sink.report();
  const unacked = transport.unacked();
  const expired = stages.at(-1)?.droppedBy.expired ?? 0;
  const unsent = stages.reduce((sum, { dropped }) => sum + dropped, 0) - undelivered - expired;
  const cutShort =
    undelivered + expired > unacked || missedEnd || (expired > 0 && !input.stream.readableEnded);
  if (cutShort) problems.push(CUT_SHORT);
  problems.push(...transport.problems(cutShort));

  for (const line of problems) say(`error: ${line}`);
  const counts = [
    `sent ${counted(transport.sent(), "line")} to udp://${flags.to}${flags.reliable ? ", each acked" : ""}`,
  ];
  if (unacked > 0) counts.push(`${counted(unacked, "line")} not acked`);
  if (unsent > 0) counts.push(`${counted(unsent, "line")} not sent`);
  say(counts.join("; "));
  return problems.length === 0 && unsent === 0 ? ExitCode.ok : ExitCode.failure;
}

/** An `onDrop` for every stage, which names each of the first lines that are not sent. */
function lineNamer(): (item: unknown, reason: DropReason, error?: unknown) => void {
  let count = 0;
  return (item, reason, error) => {
    if (reason === "aborted") return;
    if (++count <= MOST_NAMED) say(problemWith(item, error));
    else if (count === MOST_NAMED + 1) say("further lines that are not sent are only counted");
  };
}
