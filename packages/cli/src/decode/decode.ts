import { createScanner, isRejected, isScanned, type ScannedEvent } from "@gopipes/codecs";
import { FlatMapPipe } from "@gopipes/converter";
import type { DropReason } from "@gopipes/core";
import { type FormatFlags, formatWarnings } from "../format-flags.js";
import { type LineDatagram, problemWith, readDatagrams } from "../lines/datagrams.js";
import { CUT_SHORT, drain } from "../lines/drain.js";
import type { InputFlags } from "../lines/flags.js";
import { openInput } from "../lines/input.js";
import { readerLeft, writeLines } from "../output.js";
import { sameFile } from "../same-file.js";
import { counted, ExitCode, say } from "../terminal.js";

export interface DecodeCommandFlags extends FormatFlags, InputFlags {}

/** read → encode → decode → write. Gives the exit code. */
export async function decode(path: string, flags: DecodeCommandFlags): Promise<number> {
  const input = openInput(path, "decoded");
  // It would read its own events, until the disk is full.
  if (sameFile(path === "-" ? "/dev/stdin" : path, "-"))
    throw new Error("cannot decode the file that the events go to");
  for (const warning of formatWarnings(flags)) say(warning);

  const { format, timezone, parse } = flags;
  const scan = createScanner({ format, timezone, parse });
  const host = path === "-" ? "stdin" : path;
  let rejected = 0;
  let skipped = 0;
  const reject = (number: number, cause: string): void => {
    rejected++;
    say(`line ${number} ${cause}`);
  };
  const eventsOf = ({ number, data }: LineDatagram): ScannedEvent[] => {
    const items = scan({ data, address: { host, port: number }, receivedAt: Date.now() });
    // A message's first chunk has a NUL, which no line can have.
    if (items.length === 0) reject(number, "is a GELF chunk, and lines cannot hold all those of a message");
    for (const item of items) if (isRejected(item)) reject(number, `is not ${item.format}: ${item.rejected}`);
    return items.filter(isScanned);
  };
  const onDrop = (item: unknown, reason: DropReason, error?: unknown): void => {
    if (reason === "aborted") return;
    skipped++;
    say(problemWith(item, error));
  };

  const datagrams = readDatagrams(input, flags.encoding, onDrop);
  const events = FlatMapPipe.newWithPipeline(datagrams, eventsOf, { name: "decode", onDrop });
  const out = writeLines(events, { out: "-" }, { comesAgain: false });
  const { error, problems, missedEnd } = await drain(input, datagrams, out.pipe);
  if (readerLeft(error, [out])) return ExitCode.ok;

  const { stages, undelivered } = out.pipe.report();
  if (missedEnd || undelivered > 0) problems.push(CUT_SHORT);
  for (const line of problems) say(`error: ${line}`);
  const written = counted(stages.at(-1)!.processed, "event");
  const counts = [`decoded ${counted(events.stats().processed, "line")} into ${written}`];
  if (rejected > 0) counts.push(`${rejected} rejected`);
  if (skipped > 0) counts.push(`${counted(skipped, "line")} not read`);
  say(counts.join("; "));
  return problems.length + rejected + skipped === 0 ? ExitCode.ok : ExitCode.failure;
}
