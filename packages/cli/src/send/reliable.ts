import { ConverterPipe } from "@gopipes/converter";
import type { DropReason, Pipeline, PipeOptions } from "@gopipes/core";
import { causeOf } from "@gopipes/core/author";
import { ReliableSender } from "@gopipes/reliable-udp";
import { say } from "../terminal.js";
import type { LineDatagram } from "../lines/datagrams.js";
import type { Transport } from "./transport.js";

const PATIENCE = 3_000;
const LATE = 500;
/** Short, as the last lines of a file wait this long for each further try. */
const MAX_RETRY_TIME = 250;

/** Stops at the first line that expires: with the receiver away, each further window would wait as long. */
export async function reliableUdp(
  datagrams: Pipeline<LineDatagram>,
  { to, ackTimeout }: { readonly to: string; readonly ackTimeout: number },
  nameLine: PipeOptions<unknown>["onDrop"],
): Promise<Transport> {
  const unacked: number[] = [];
  let last = 0;
  let expiry: unknown;
  const onDrop = (line: LineDatagram, reason: DropReason, error?: unknown): void => {
    if (reason !== "expired" && reason !== "aborted") return nameLine?.(line, reason, error);
    unacked.push(line.number);
    if (reason === "aborted") return;
    expiry ??= error;
    void sender.abort();
  };
  const note = (line: LineDatagram): LineDatagram => {
    last = line.number;
    return line;
  };
  const noted = ConverterPipe.newWithPipeline(datagrams, note, { name: "note", onDrop });
  const options = { name: "send", connect: to, expireTime: ackTimeout, maxRetryTime: MAX_RETRY_TIME, onDrop };
  const sender = await ReliableSender.newWithPipeline(noted, options);
  announceSilence(sender, to);

  return {
    sink: sender,
    sent: () => sender.stats().processed,
    unacked: () => unacked.length,
    problems(cutShort) {
      const problems: string[] = [];
      if (expiry !== undefined)
        problems.push(
          `gave up on ${to}: ${causeOf(expiry)}; is "gopipes ingest --reliable" listening there?`,
        );
      if (unacked.length > 0) problems.push(`not acked, and so perhaps lost: ${ranges(unacked)}`);
      if (cutShort) problems.push(`nothing after line ${last} was sent`);
      return problems;
    },
  };
}

/** Says so, once for each silence, when lines wait and no ack comes. */
function announceSilence(sender: ReliableSender<LineDatagram>, to: string): void {
  let before = sender.stats();
  let silent = false;
  let lookedAt = performance.now();
  setInterval(() => {
    const waited = performance.now() - lookedAt;
    lookedAt += waited;
    // This process was itself paused, and has yet to read the acks that came meanwhile.
    if (waited > PATIENCE + LATE) return;
    const now = sender.stats();
    const wasSilent = silent;
    silent = before.held > 0 && now.held > 0 && now.processed === before.processed;
    if (silent && !wasSilent) say(`no ack from ${to}; still trying`);
    before = now;
  }, PATIENCE).unref();
}

/** As "lines 1-3, 7". The window bounds how many there are. */
function ranges(numbers: readonly number[]): string {
  const runs: [number, number][] = [];
  for (const number of numbers.toSorted((a, b) => a - b)) {
    const run = runs.at(-1);
    if (run?.[1] === number - 1) run[1] = number;
    else runs.push([number, number]);
  }
  const list = runs.map(([from, to]) => (from === to ? from : `${from}-${to}`)).join(", ");
  return `${numbers.length === 1 ? "line" : "lines"} ${list}`;
}
