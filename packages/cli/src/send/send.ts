import { causeOf } from "@gopipes/core/author";
import { pace } from "../pace.js";
import { onStopSignals } from "../signals.js";
import { counted, ExitCode, say } from "../terminal.js";
import { lineNamer, readDatagrams } from "./datagrams.js";
import { cannotRead, openInput } from "./input.js";
import { showProgress } from "./progress.js";
import { reliableUdp } from "./reliable.js";
import { plainUdp } from "./transport.js";

export interface SendFlags {
  readonly to: string;
  readonly rate?: number;
  readonly encoding?: string;
  readonly reliable?: boolean;
  readonly ackTimeout: number;
}

/** After a signal, how long the lines that were already read may take. */
const DRAIN_TIME = 1000;

/** read → encode → pace → send. Gives the exit code. */
export async function send(path: string, flags: SendFlags): Promise<number> {
  const input = openInput(path);
  const onDrop = lineNamer();
  const datagrams = readDatagrams(input, flags.encoding, onDrop);
  const paced = pace(datagrams, flags.rate);
  const transport = await (flags.reliable
    ? reliableUdp(paced, flags, onDrop)
    : plainUdp(paced, flags.to, onDrop));
  const { sink } = transport;

  let interrupted = false;
  onStopSignals(
    () => {
      interrupted = true;
      void sink.close({ timeout: DRAIN_TIME });
    },
    () => void sink.abort(),
  );
  const hideProgress = showProgress(input, () => transport.sent());
  const problems: string[] = [];
  try {
    await datagrams.done.finally(() => sink.close({ timeout: Infinity }));
  } catch (error) {
    problems.push(error === input.stream.errored ? cannotRead(path, error) : causeOf(error));
  }
  hideProgress();

  const { stages, undelivered } = sink.report();
  const unacked = transport.unacked();
  const expired = stages.at(-1)?.droppedBy.expired ?? 0;
  const unsent = stages.reduce((sum, { dropped }) => sum + dropped, 0) - undelivered - expired;
  // A stream has no end to miss, but a file has.
  const missedEnd =
    (expired > 0 || (interrupted && input.progress !== undefined)) && !input.stream.readableEnded;
  const cutShort = undelivered + expired > unacked || missedEnd;
  if (cutShort) problems.push("stopped before the end of the input");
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
