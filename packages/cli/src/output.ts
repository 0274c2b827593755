import { formatEvent } from "@gopipes/codecs";
import { ConverterPipe } from "@gopipes/converter";
import type { Pipeline } from "@gopipes/core";
import { FileAppendPipe } from "@gopipes/file";
import { stage } from "./stage.js";

const STANDARD_OUTPUT = 1;

/** The end of a chain: events as JSON lines, to a file or, for `-`, to standard output. */
export function writeEvents(events: Pipeline<unknown>, out: string): FileAppendPipe<string> {
  const lines = ConverterPipe.newWithPipeline(events, (event) => formatEvent(event), stage("format"));
  return FileAppendPipe.newWithPipeline(lines, out === "-" ? STANDARD_OUTPUT : out, stage("write"));
}

/** Whether a chain failed only because the reader of standard output has had enough, as `head` does. */
export function readerLeft(failure: unknown, out: string): boolean {
  const { code } = failure as NodeJS.ErrnoException;
  return out === "-" && (code === "EPIPE" || code === "ECONNRESET");
}
