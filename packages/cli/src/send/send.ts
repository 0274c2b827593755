import { causeOf } from "@gopipes/core/author";
import { pace } from "../pace.js";
import { onStopSignals } from "../signals.js";
import { ExitCode, say } from "../terminal.js";
import { lineNamer, readDatagrams } from "./datagrams.js";
import { openInput } from "./input.js";
import { showProgress } from "./progress.js";
import { plainUdp } from "./transport.js";

export interface SendFlags {
  readonly to: string;
  readonly rate?: number;
  readonly encoding?: string;
}

/** After a signal, how long the lines that were already read may take. */
const DRAIN_TIME = 1000;

/** read → encode → pace → send. Gives the exit code. */
export async function send(path: string, flags: SendFlags): Promise<number> {
  const input = openInput(path);
  const onDrop = lineNamer();
  const datagrams = readDatagrams(input, flags.encoding, onDrop);
  const transport = await plainUdp(pace(datagrams, flags.rate), flags.to, onDrop);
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
    problems.push(causeOf(error));
  }
  hideProgress();

  const { stages, undelivered } = sink.report();
  const unsent = stages.reduce((sum, { dropped }) => sum + dropped, 0) - undelivered;
  // A stream has no end to miss, but a file has.
  if (undelivered > 0 || (interrupted && input.progress && !input.stream.readableEnded))
    problems.push("stopped before the end of the input");
  const problem = transport.problem();
  if (problem !== undefined) problems.push(problem);

  for (const line of problems) say(`error: ${line}`);
  say(
    `sent ${lines(transport.sent())} to udp://${flags.to}${unsent > 0 ? `; ${lines(unsent)} not sent` : ""}`,
  );
  return problems.length === 0 && unsent === 0 ? ExitCode.ok : ExitCode.failure;
}

function lines(count: number): string {
  return count === 1 ? "1 line" : `${count} lines`;
}
