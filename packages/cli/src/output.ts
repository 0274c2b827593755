import type { Command } from "commander";
import { formatEvent } from "@gopipes/codecs";
import { ConverterPipe } from "@gopipes/converter";
import type { Pipeline } from "@gopipes/core";
import { FileAppendPipe } from "@gopipes/file";
import { stage } from "./stage.js";
import * as values from "./values.js";

export interface OutputFlags {
  readonly out: string;
  readonly rotate?: number;
}

export interface OutputFile {
  /** `-` is standard output. */
  readonly path: string;
  readonly holds: "events" | "rejects";
  readonly pipe: FileAppendPipe<string>;
}

const STANDARD_OUTPUT = 1;

export function addOutputFlags(command: Command): Command {
  return command
    .option("--out <file>", "append events to this file; - is standard output", values.pathOrDash, "-")
    .option("--rotate <size>", "move a file aside before it passes this size, such as 100MB", values.size)
    .hook("preAction", () => {
      const { out, rotate } = command.opts<OutputFlags>();
      if (rotate === undefined || out !== "-") return;
      const publishes = command.name() === "ingest" && command.getOptionValue("nats") !== undefined;
      if (!publishes) command.error("error: --rotate needs a file; give --out FILE");
      if (!command.getOptionValue("rejects"))
        command.error("error: with --nats, --rotate needs --rejects FILE");
    });
}

/** The end of a chain: events as JSON lines, to a file or, for `-`, to standard output. */
export function writeEvents(events: Pipeline<unknown>, flags: OutputFlags): OutputFile {
  const lines = ConverterPipe.newWithPipeline(events, (event) => formatEvent(event), stage("format"));
  return writeLines(lines, flags);
}

export function writeLines(lines: Pipeline<string>, { out, rotate }: OutputFlags): OutputFile {
  const target = out === "-" ? STANDARD_OUTPUT : out;
  const pipe = FileAppendPipe.newWithPipeline(lines, target, { ...stage("write"), rotate });
  return { path: out, holds: "events", pipe };
}

/** Whether a chain failed only because the reader of standard output has had enough, as `head` does. */
export function readerLeft(failure: unknown, files: readonly OutputFile[]): boolean {
  const { code, message } = failure as NodeJS.ErrnoException;
  const closed = code === "EPIPE" || code === "ECONNRESET";
  // A user's stage or the rejects can fail with the same code.
  return closed && files.some(({ path }) => path === "-") && message.includes("standard output");
}
