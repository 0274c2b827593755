import type { Command } from "commander";
import { formatEvent, isScanned, isTornEvent, type ScannedEvent } from "@gopipes/codecs";
import type { Pipeline } from "@gopipes/core";
import type { LastPipe } from "@gopipes/core/author";
import { type FileAppendOptions, FileAppendPipe } from "@gopipes/file";
import { addRotationFlags, type RotationFlags } from "./rotation-flags.js";
import { stage } from "./stage.js";
import { say } from "./terminal.js";
import * as values from "./values.js";

export interface OutputFlags extends RotationFlags {
  readonly out: string;
}

/** A scanned event writes its line itself, straight into the output's buffer. */
export type Line = string | ScannedEvent;

export interface OutputFile {
  /** `-` is standard output. */
  readonly path: string;
  readonly holds: "events" | "rejects";
  readonly pipe: LastPipe & Pick<FileAppendPipe, "reopen">;
}

/** What the source does for the lines of a file. */
export interface Backing {
  /** A line that is not acked is delivered again. */
  readonly comesAgain: boolean;
  /** Lines can wait on disk, so a full one is an output that is away. */
  readonly spooled?: boolean;
}

export const STANDARD_OUTPUT = 1;

export function addOutputFlags(command: Command): Command {
  command.option("--out <file>", "append events to this file; - is standard output", values.pathOrDash, "-");
  return addRotationFlags(command);
}

export function lineOf(event: unknown): Line {
  return isScanned(event) ? event : formatEvent(event);
}

/** The end of a chain: to a file or, for `-`, to standard output. */
export function writeLines(
  lines: Pipeline<Line | Uint8Array>,
  flags: OutputFlags,
  backing: Backing,
): OutputFile {
  const [target, rotation] = flags.out === "-" ? [STANDARD_OUTPUT, {}] : [flags.out, flags];
  const pipe = FileAppendPipe.newWithPipeline(lines, target, fileOptions("write", rotation, backing));
  return { path: flags.out, holds: "events", pipe };
}

export function fileOptions(
  name: string,
  { rotate, rotateEvery, keep, compress }: RotationFlags,
  { comesAgain, spooled }: Backing,
): FileAppendOptions<unknown> {
  return {
    ...stage(name),
    rotate,
    rotateEvery,
    keep,
    compress,
    removeTornLine: comesAgain ? isTornEvent : undefined,
    whenFull: spooled ? "wait" : "fail",
    onOutage: sayOutage(name),
  };
}

/** The `onOutage` of a stage that waits for room on a disk. */
export function sayOutage(name: string, more = ""): (error: Error | undefined) => void {
  return (error) =>
    say(error ? `${name} is waiting: ${error.message}${more}` : `${name} goes on: its disk has room`);
}

/** Whether a chain failed only because the reader of standard output has had enough, as `head` does. */
export function readerLeft(failure: unknown, files: readonly OutputFile[]): boolean {
  const { code, message } = Object(failure) as Partial<NodeJS.ErrnoException>;
  const closed = code === "EPIPE" || code === "ECONNRESET";
  // A user's stage or the rejects can fail with the same code.
  return closed && files.some(({ path }) => path === "-") && String(message).includes("standard output");
}
